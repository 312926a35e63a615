/// msd/two-sat: Hansen and Jaumard's algorithm for two clusters (Behsaz 2012, section 2.1.3). No
/// parameters.
#include "geometry/domain.hpp"
#include "msd/basics.hpp"
#include "msd/heuristics/start.hpp"
#include "msd/solvers.hpp"

#include <circa/diameter.hpp>

#include <cmath>

namespace circa::msd {
namespace {

constexpr Index unset = -1;
constexpr Index narrow = 0;
constexpr Index wide = 1;

/// Decides whether the points split into clusters of two given diameters. That is a 2-SAT formula
/// with a clause for each pair that is too far apart for a cluster; the clauses are read off the
/// distances, and never stored. It is solved by the limited backtracking of Even, Itai and Shamir.
class TwoSat {
public:
    TwoSat(const Metric& metric, const Context& context)
        : metric_(metric), context_(context), row_(metric.size()) {}

    std::optional<std::vector<Index>> split(double narrow_diameter, double wide_diameter) {
        limits_ = {narrow_diameter, wide_diameter};
        sides_.assign(metric_.size(), unset);
        for (Index point = 0; point < metric_.size(); ++point) {
            if (sides_[point] == unset && !propagate(point, wide) && !propagate(point, narrow)) {
                return std::nullopt;
            }
        }
        return sides_;
    }

private:
    /// Sets the point and all that follows from it, or nothing if that ends in a conflict.
    bool propagate(Index start, Index side) {
        std::vector<Index> trail{start};
        sides_[start] = side;
        for (std::size_t head = 0; head < trail.size(); ++head) {
            if (context_.should_stop()) {
                throw engines::GiveUp{};
            }
            const Index own = sides_[trail[head]];
            metric_.row(trail[head], row_.data());
            for (Index point = 0; point < metric_.size(); ++point) {
                if (row_[point] > limits_[own] && sides_[point] == own) {
                    std::ranges::for_each(trail, [&](Index undone) { sides_[undone] = unset; });
                    return false;
                }
                if (row_[point] > limits_[own] && sides_[point] == unset) {
                    sides_[point] = 1 - own;
                    trail.push_back(point);
                }
            }
        }
        return true;
    }

    const Metric& metric_;
    const Context& context_;
    std::array<double, 2> limits_{};
    std::vector<Index> sides_;
    std::vector<double> row_;
};

/// The values that the larger diameter can take, in rising order. Colour a maximum spanning tree
/// in two colours: that split has the least larger diameter, and any greater one is a tree edge.
std::vector<double> wide_diameters(const Metric& metric, const Context& context) {
    std::vector<double> link(metric.size(), -1);
    std::vector<Index> colour(metric.size(), 0);
    std::vector<bool> in_tree(metric.size());
    std::vector<double> edges;
    double least = 0;
    for (Index next = 0; !in_tree[next];) {
        if (context.should_stop()) {
            throw engines::GiveUp{};
        }
        const Index added = next;
        in_tree[added] = true;
        edges.push_back(link[added]);
        const std::vector<double> row = metric.row(added);
        for (Index point = 0; point < metric.size(); ++point) {
            if (in_tree[point]) {
                least = colour[point] == colour[added] ? std::max(least, row[point]) : least;
                continue;
            }
            if (row[point] > link[point]) {
                link[point] = row[point];
                colour[point] = 1 - colour[added];
            }
            next = in_tree[next] || link[point] > link[next] ? point : next;
        }
    }
    edges.push_back(least);
    std::erase_if(edges, [&](double length) { return length < least || length == infinity; });
    std::ranges::sort(edges);
    edges.erase(std::ranges::unique(edges).begin(), edges.end());
    return edges;
}

/// Submits the best split with that larger diameter, if it can beat the best so far. It bisects the
/// smaller diameter, and jumps to the one that each split really has.
void try_wide_diameter(const ClusteringInstance& instance, double diameter,
                       const Context& context) {
    const double affordable =
        context.best_cost() * (1 + 1e-9) - instance.cost(diameter) - instance.opening_cost;
    if (affordable < 0) {
        return;
    }
    TwoSat formula(instance.metric, context);
    double low = 0;
    double high = std::min(diameter, std::pow(affordable, 1 / instance.power) * (1 + 1e-9));
    for (bool at_top = true; low <= high; at_top = !at_top) {
        const double tried = at_top ? high : low + (high - low) / 2;
        const std::optional<std::vector<Index>> sides = formula.split(tried, diameter);
        if (!sides) {
            low = std::nextafter(tried, infinity);
            continue;
        }
        const Clusters clusters = engines::clusters_of(*sides);
        context.submit({clusters[narrow].empty() ? std::vector<Index>(sides->size()) : *sides});
        high = clusters[narrow].empty()
                   ? -1
                   : std::nextafter(farthest_pair(instance.metric, clusters[narrow]).distance, -1);
    }
}

void solve_two_clusters(const ClusteringInstance& given, Context& context) {
    const ClusteringInstance instance = symmetric_instance(given);
    if (!submit_start(instance, context)) {
        return;
    }
    try {
        const std::vector<double> diameters =
            instance.k == 2 ? wide_diameters(instance.metric, context) : std::vector<double>{};
        // The start may have lacked the time to measure the single cluster.
        if (instance.metric.connected() && !diameters.empty() &&
            instance.cost(diameters.back()) < context.best_cost()) {
            context.submit({std::vector<Index>(instance.size())});
        }
        for (const double diameter : diameters) {
            try_wide_diameter(instance, diameter, context);
        }
        context.state_bound(context.best_cost());
    } catch (const engines::GiveUp& reason) {
        engines::explain(reason, "msd", context);
    }
}

void check_two_clusters(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    if (instance.k > 2) {
        throw Refusal("it finds at most two clusters, but k is " + std::to_string(instance.k));
    }
}

}  // namespace

Solver two_sat_solver() {
    return {.name = "two-sat",
            .problem = Problem::msd,
            .summary = "Exact for two clusters, by a 2-SAT formula for each pair of diameters",
            .source = "Hansen and Jaumard 1987; Behsaz 2012, section 2.1.3",
            .guarantee = "Optimal if it finishes, on any distances",
            .requirements = "k is at most 2",
            .practical_size = "A few thousand points",
            .options = option::power | option::opening_cost,
            .check = check_two_clusters,
            .solve = solve_two_clusters};
}

}  // namespace circa::msd
