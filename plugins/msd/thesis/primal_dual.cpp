/// msd/primal-dual: the method for radii, with each cluster priced by its diameter. Parameter:
/// guess_up_to.
#include "clustering/components.hpp"
#include "clustering/lagrangian_cover.hpp"
#include "geometry/domain.hpp"
#include "geometry/unit_costs.hpp"
#include "msd/basics.hpp"
#include "msd/solvers.hpp"

namespace circa::msd {
namespace {

void solve_by_prices(const ClusteringInstance& instance, Context& context) {
    constexpr double factor = 6.546;
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    const auto diameter = [&](const engines::HeldPoints& held) {
        return farthest_pair(instance.metric, held.points).distance;
    };
    const auto solution = [&](const std::vector<engines::HeldPoints>& cover) {
        Clusters clusters;
        double cost = 0;
        for (const engines::HeldPoints& held : cover) {
            clusters.push_back(held.points);
            cost += diameter(held);
        }
        return std::pair(Solution{engines::assignment_of(clusters, instance.size())}, cost);
    };
    // No radius is above its cluster's diameter, so a bound for the radii holds here too.
    engines::confirm_factor(
        factor,
        engines::cover_by_prices(instance, {diameter, solution},
                                 instance.size() <= context.arguments().integer("guess_up_to"),
                                 context),
        context);
}

}  // namespace

Solver primal_dual_solver() {
    return {.name = "primal-dual",
            .problem = Problem::msd,
            .summary = "The Lagrangian primal-dual method, with clusters priced by their diameters",
            .source = "Friggstad and Jamshidian 2022; Charikar and Panigrahy 2001",
            .guarantee = "At most 6.546 times the optimum, if its duals confirm that",
            .requirements = "At most 4000 points with symmetric distances",
            .practical_size = "A few thousand points; with guessing, about 100",
            .parameters = {engines::guessing_parameter()},
            .check = engines::check_ball_table,
            .solve = engines::until_given_up(solve_by_prices),
            .yields_name = true};
}

}  // namespace circa::msd
