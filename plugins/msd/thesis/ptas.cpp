/// msd/ptas (Behsaz 2012, Algorithm 2.4.1). Parameter: epsilon. docs/internals/clustering.md lists
/// where it departs from the printed algorithm.
#include "clustering/components.hpp"
#include "clustering/farthest_first.hpp"
#include "clustering/separator_recursion.hpp"
#include "geometry/domain.hpp"
#include "msd/basics.hpp"
#include "msd/exact/clique_bound.hpp"
#include "msd/solvers.hpp"
#include "msd/thesis/slab_clusters.hpp"

#include <circa/metric_source.hpp>

namespace circa::msd {
namespace {

/// Lemma 2.4.3.
constexpr Index most_clusters_cut = 4;

/// Half of the allowed excess goes to the candidates' width, and half to pruning.
void solve_ptas(const ClusteringInstance& instance, Context& context) {
    const double factor = 1 + context.arguments().real("epsilon");
    engines::submit_first_solution(instance, context);
    context.submit({engines::farthest_first(instance, context).finest.assignment});
    if (context.best_cost() > 0) {
        const Coordinates points = engines::plane_of(instance.metric);
        const PairTable table(instance.metric, MetricSource::first_points(instance.size()));
        const CliqueBound relaxed = clique_bound(instance, table, context.best_cost(), context);
        engines::SeparatorRecursion recursion(
            engines::plane_separators(points),
            SlabClusters(table, points, std::sqrt(factor), relaxed.prices, context), relaxed.prices,
            most_clusters_cut, context);
        if (const auto cover = recursion.improve(instance, relaxed.bound, std::sqrt(factor),
                                                 context.best_cost() / factor)) {
            context.submit(solution_of(cover->clusters, instance.size()));
        }
    }
    context.state_guarantee({.cost = factor});
}

}  // namespace

Solver ptas_solver() {
    return {.name = "ptas",
            .problem = Problem::msd,
            .summary = "Within 1 + epsilon in the plane, by separators and a table",
            .source = "Behsaz 2012, Algorithm 2.4.1 and Theorem 2.2.3",
            .guarantee = "At most 1 + epsilon times the optimum, if it finishes",
            .requirements = "At most 256 points in the euclidean plane",
            .practical_size = "About 100 points; more with a larger epsilon",
            .parameters = {{.name = "epsilon",
                            .default_value = "0.1",
                            .minimum = 0,
                            .maximum = 100,
                            .help = "the allowed excess over the optimum"}},
            .check = engines::check_maskable_plane,
            .solve = engines::until_given_up(solve_ptas)};
}

}  // namespace circa::msd
