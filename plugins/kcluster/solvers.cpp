/// kcluster/farthest-first and kcluster/exact. No parameters.
#include "kcluster/solvers.hpp"

#include "clustering/clusters.hpp"
#include "clustering/components.hpp"
#include "clustering/spread.hpp"
#include "geometry/domain.hpp"
#include "geometry/true_metric.hpp"
#include "geometry/unit_costs.hpp"
#include "kcluster/colouring.hpp"

#include <circa/diameter.hpp>

#include <cmath>
#include <numeric>

namespace circa::kcluster {
namespace {

/// Two of k + 1 points that are pairwise as far apart as the reach share a cluster, on any
/// distances.
std::optional<engines::Spread> submit_traversal(const ClusteringInstance& instance,
                                                Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return std::nullopt;
    }
    engines::Spread spread(instance.metric);
    spread.grow(instance.k, 0, context);
    context.submit({spread.owner});
    context.state_bound(spread.reach());
    return spread;
}

ClusteringInstance with_symmetric_metric(ClusteringInstance instance) {
    instance.metric = engines::symmetrized(instance.metric);
    return instance;
}

void solve_farthest_first(const ClusteringInstance& instance, Context& context) {
    if (const std::optional<engines::Spread> spread =
            submit_traversal(with_symmetric_metric(instance), context)) {
        engines::confirm_factor(2, spread->reach(), context);
    }
}

/// Diameters up to a limit are possible only if a few points, the witnesses, can be coloured so
/// that those farther apart differ. A colouring is extended to all points, and those that spoil it
/// become witnesses too (Aloise and Contardo 2018).
class WitnessColouring {
public:
    WitnessColouring(const ClusteringInstance& instance, const Context& context)
        : instance_(instance), context_(context), is_witness_(instance.size()) {}

    void add(Index point) {
        if (is_witness_[point]) {
            return;
        }
        is_witness_[point] = true;
        std::vector<double> own = instance_.metric.distances(point, witnesses_);
        for (std::size_t i = 0; i < own.size(); ++i) {
            apart_[i].push_back(own[i]);
        }
        own.push_back(0);
        apart_.push_back(std::move(own));
        witnesses_.push_back(point);
        colours_.push_back(-1);
    }

    /// Submits a solution within the limit, or else returns a lower bound above it.
    std::optional<double> decide(double limit) {
        constexpr std::size_t most_witnesses = 5000;  // Each is one level of the recursion.
        while (witnesses_.size() <= most_witnesses) {
            Conflicts graph(witnesses_.size(), boost::dynamic_bitset<>(witnesses_.size()));
            double shortest = infinity;
            for (std::size_t a = 0; a < apart_.size(); ++a) {
                for (std::size_t b = 0; b < a; ++b) {
                    graph[a][b] = graph[b][a] = apart_[a][b] > limit;
                    shortest = apart_[a][b] > limit ? std::min(shortest, apart_[a][b]) : shortest;
                }
            }
            std::optional<std::vector<Index>> colours =
                colouring_of(graph, instance_.k, colours_, context_);
            if (!colours) {
                return shortest;
            }
            colours_ = std::move(*colours);
            tighten();
            if (extend(limit)) {
                return std::nullopt;
            }
        }
        throw engines::GiveUp{true};
    }

private:
    /// Moves each witness to the colour whose farthest one is nearest. A colouring that is merely
    /// valid has ragged clusters, which few other points fit.
    void tighten() {
        constexpr int most_passes = 4;
        std::vector<double> farthest(instance_.k);
        bool has_moved = true;
        for (int pass = 0; pass < most_passes && std::exchange(has_moved, false); ++pass) {
            for (std::size_t a = 0; a < apart_.size(); ++a) {
                std::ranges::fill(farthest, 0);
                for (std::size_t b = 0; b < apart_.size(); ++b) {
                    farthest[colours_[b]] = std::max(farthest[colours_[b]], apart_[a][b]);
                }
                if (const auto best = std::ranges::min_element(farthest);
                    *best < farthest[colours_[a]]) {
                    colours_[a] = static_cast<Index>(best - farthest.begin());
                    has_moved = true;
                }
            }
        }
    }

    /// Each point joins the colour whose farthest witness is nearest.
    bool extend(double limit) {
        const Index size = instance_.size();
        std::vector<Index> assignment(size);
        std::vector<double> strain(size, infinity);
        std::vector<double> row(size);
        for (Index colour = 0; colour < instance_.k; ++colour) {
            std::vector<double> farthest(size);
            for (std::size_t i = 0; i < witnesses_.size(); ++i) {
                if (colours_[i] == colour) {
                    engines::stop_if_asked(context_);
                    instance_.metric.row(witnesses_[i], row.data());
                    std::ranges::transform(farthest, row, farthest.begin(),
                                           [](double a, double b) { return a > b ? a : b; });
                }
            }
            for (Index point = 0; point < size; ++point) {
                assignment[point] = farthest[point] < strain[point] ? colour : assignment[point];
                strain[point] = std::min(strain[point], farthest[point]);
            }
        }
        for (std::size_t i = 0; i < witnesses_.size(); ++i) {
            assignment[witnesses_[i]] = colours_[i];
            strain[witnesses_[i]] = 0;
        }
        const bool all_fit = std::ranges::max(strain) <= limit;
        const std::size_t before = witnesses_.size();
        for (const std::vector<Index>& members : engines::clusters_of(assignment)) {
            if (members.empty()) {
                continue;
            }
            if (const Index worst =
                    std::ranges::max(members, {}, [&](Index point) { return strain[point]; });
                strain[worst] > limit) {
                add(worst);
            } else if (const FarthestPair ends =
                           all_fit ? farthest_pair(instance_.metric, members) : FarthestPair{};
                       ends.distance > limit) {
                add(ends.a);
                add(ends.b);
            }
        }
        if (witnesses_.size() == before) {
            context_.submit({assignment});
        }
        return witnesses_.size() == before;
    }

    const ClusteringInstance& instance_;
    const Context& context_;
    std::vector<bool> is_witness_;
    std::vector<Index> witnesses_;
    std::vector<Index> colours_;
    std::vector<std::vector<double>> apart_;  ///< Between the witnesses.
};

void solve_by_colouring(const ClusteringInstance& given, Context& context) {
    const ClusteringInstance instance = with_symmetric_metric(given);
    const std::optional<engines::Spread> spread = submit_traversal(instance, context);
    if (!spread) {
        return;
    }
    WitnessColouring witnesses(instance, context);
    std::ranges::for_each(spread->centers, [&](Index center) { witnesses.add(center); });
    // The last step asks at once for anything better, as there are few distances left.
    constexpr double near_enough = 1e-4;
    for (double bound = spread->reach(); bound < context.best_cost();) {
        const double best = context.best_cost();
        const double limit = best - bound < near_enough * best ? std::nextafter(best, 0)
                                                               : std::midpoint(bound, best);
        bound = std::min(best, witnesses.decide(limit).value_or(bound));
        context.state_bound(bound);
    }
}

}  // namespace

Solver farthest_first_solver() {
    return {.name = "farthest-first",
            .problem = "kcluster",
            .summary = "Takes the farthest point as a centre, k times; within 2",
            .source = "Gonzalez 1985; Behsaz 2012, section 1.2.1",
            .guarantee =
                "At most twice the optimum if its bound confirms that, as it does in a true metric",
            .requirements = "None",
            .practical_size = "Millions of points",
            .solve = engines::until_given_up(solve_farthest_first)};
}

Solver exact_solver() {
    return {.name = "exact",
            .problem = "kcluster",
            .summary = "Bisects the diameter, and colours a few witnesses for each",
            .source = "Hansen and Delattre 1978; Aloise and Contardo 2018",
            .guarantee = "Optimal if it finishes",
            .requirements = "None",
            .practical_size = "Tens of thousands of points in the plane, for k up to about 15",
            .solve = engines::until_given_up(solve_by_colouring)};
}

}  // namespace circa::kcluster
