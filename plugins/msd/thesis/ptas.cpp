/// msd/ptas (Behsaz 2012, Algorithm 2.4.1). Parameter: epsilon. docs/clustering.md lists where it
/// departs from the printed algorithm.
#include "common/components.hpp"
#include "common/domain.hpp"
#include "common/separator_recursion.hpp"
#include "msd/basics.hpp"
#include "msd/exact/clique_bound.hpp"
#include "msd/solvers.hpp"

#include <circa/metric_source.hpp>

#include <set>

namespace circa::msd {
namespace {

using common::Candidate;
using common::PointMask;

/// Lemma 2.4.3.
constexpr Index most_clusters_cut = 4;

/// For a pair of points, the maximal sets that have it as their diameter. Such a set holds every
/// point of its own convex hull. They are generated when a pair first matters.
class ConvexClusters {
public:
    ConvexClusters(const PairTable& table, const common::CoverPrices& prices,
                   const Context& context)
        : table_(table), prices_(prices), context_(context) {}

    std::vector<Candidate> operator()(const PointMask& set, double limit) {
        std::set<Candidate> found;
        set.for_each([&](Index a) {
            (set & PointMask::first(a)).for_each([&](Index b) {
                collect(a, b, set, limit, found);
            });
        });
        return {found.begin(), found.end()};
    }

private:
    static constexpr std::size_t most_sets = 2'000'000;

    struct Pair {
        PointMask lens;  ///< The points within the pair's distance of both.
        std::vector<PointMask> sets{};
    };

    void collect(Index a, Index b, const PointMask& set, double limit, std::set<Candidate>& found) {
        const double diameter = table_(a, b);
        const auto matters = [&](const PointMask& members) {
            return diameter - (members & set).sum(prices_.points) < limit;
        };
        auto known = pairs_.find({a, b});
        if (known == pairs_.end()) {
            known = pairs_
                        .emplace(std::pair(a, b),
                                 Pair{table_.ball(a, diameter) & table_.ball(b, diameter)})
                        .first;
        }
        Pair& pair = known->second;
        if (!matters(pair.lens)) {
            return;
        }
        if (pair.sets.empty()) {
            near_.assign(table_.size(), {});
            pair.lens.for_each([&](Index point) {
                near_[point] = table_.ball(point, diameter);
                near_[point].remove(point);
            });
            enumerate({}, pair.lens, {}, pair.sets);
        }
        for (const PointMask& members : pair.sets) {
            if (matters(members)) {
                found.insert({diameter, members & set});
            }
        }
    }

    /// Bron and Kerbosch's enumeration of maximal cliques, with a pivot.
    void enumerate(const PointMask& members, PointMask open, PointMask closed,
                   std::vector<PointMask>& sets) {
        if ((open | closed).empty()) {
            sets.push_back(members);
            if (++set_count_ > most_sets || context_.should_stop()) {
                throw common::GiveUp{set_count_ > most_sets};
            }
            return;
        }
        (open - near_[(closed.empty() ? open : closed).lowest()]).for_each([&](Index point) {
            PointMask larger = members;
            larger.add(point);
            enumerate(larger, open & near_[point], closed & near_[point], sets);
            open.remove(point);
            closed.add(point);
        });
    }

    const PairTable& table_;
    const common::CoverPrices& prices_;
    const Context& context_;
    std::map<std::pair<Index, Index>, Pair> pairs_;
    std::vector<PointMask> near_;
    std::size_t set_count_ = 0;
};

void approximate(const ClusteringInstance& instance, double factor, const Context& context) {
    const PairTable table(instance.metric, MetricSource::first_points(instance.size()));
    const CliqueBound relaxed = clique_bound(instance, table, context.best_cost(), context);
    common::SeparatorRecursion recursion(
        common::plane_separators(common::plane_of(instance.metric)),
        ConvexClusters(table, relaxed.prices, context), relaxed.prices, most_clusters_cut, context);
    if (const auto cover = recursion.improve(instance, relaxed.bound, factor)) {
        context.submit(solution_of(cover->clusters, instance.size()));
    }
}

void solve_ptas(const ClusteringInstance& instance, Context& context) {
    common::submit_first_solution(instance, context);
    const double factor = 1 + context.arguments().real("epsilon");
    try {
        if (context.best_cost() > 0) {
            approximate(instance, factor, context);
        }
        context.state_guarantee({.cost = factor});
    } catch (const common::GiveUp& reason) {
        common::explain(reason, Problem::msd, context);
    }
}

void check_plane(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    common::plane_of(instance.metric);
    common::require_at_most(common::PointMask::capacity, instance);
}

}  // namespace

Solver ptas_solver() {
    return {.name = "ptas",
            .problem = Problem::msd,
            .summary = "Within 1 + epsilon in the plane, by separators and a table",
            .source = "Behsaz 2012, Algorithm 2.4.1 and Theorem 2.2.3",
            .guarantee = "At most 1 + epsilon times the optimum, if it finishes",
            .requirements = "At most 256 points in the euclidean plane",
            .practical_size = "About 100 points; fewer if many lie on one circle",
            .parameters = {{.name = "epsilon",
                            .default_value = "0.1",
                            .minimum = 0,
                            .maximum = 100,
                            .help = "the allowed excess over the optimum"}},
            .check = check_plane,
            .solve = solve_ptas};
}

}  // namespace circa::msd
