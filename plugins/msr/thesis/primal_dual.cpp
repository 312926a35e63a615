/// msr/primal-dual (Behsaz 2012, section 2.1.2). Parameter: guess_up_to.
#include "clustering/components.hpp"
#include "clustering/lagrangian_cover.hpp"
#include "geometry/domain.hpp"
#include "geometry/unit_costs.hpp"
#include "msr/partition.hpp"
#include "msr/solvers.hpp"

namespace circa::msr {
namespace {

void solve_primal_dual(const ClusteringInstance& instance, Context& context) {
    constexpr double for_radii = 3.389;  // 288/85, rounded up.
    constexpr double for_squares = 11.078;
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    const engines::PointTree tree(instance.metric);
    const engines::CoverPricing pricing{
        [&](const engines::HeldPoints& held) { return instance.cost(held.ball.radius); },
        [&](const std::vector<engines::HeldPoints>& cover) {
            Balls balls;
            std::ranges::transform(cover, std::back_inserter(balls), &engines::HeldPoints::ball);
            const Solution solution = partition(tree, instance.metric, balls);
            return std::pair(solution, total_cost(instance, balls_of(instance.metric, solution)));
        }};
    const double bound = cover_by_prices(
        instance, pricing, instance.size() <= context.arguments().integer("guess_up_to"), context);
    context.state_bound(bound);
    // The analysis compares with these same duals, so in a metric a guess always confirms the
    // first.
    if (instance.power == 1 || instance.power == 2) {
        engines::confirm_factor(instance.power == 1 ? for_radii : for_squares, bound, context);
    }
}

}  // namespace

Solver primal_dual_solver() {
    return {
        .name = "primal-dual",
        .problem = Problem::msr,
        .summary = "The Lagrangian primal-dual method; reports its dual as a lower bound",
        .source =
            "Charikar and Panigrahy 2001 (Behsaz 2012, section 2.1.2), with the merging of "
            "Friggstad and Jamshidian 2022",
        .guarantee =
            "At most 3.389 times the optimum, or 11.078 with --power 2, if its duals confirm that",
        .requirements = "At most 4000 points with symmetric distances",
        .practical_size = "1000 points in 1 s, and 4000 in 13 s; with guessing, 100 in 8 s",
        .options = option::power,
        .parameters = {engines::guessing_parameter()},
        .check = engines::check_ball_table,
        .solve = engines::until_given_up(solve_primal_dual)};
}

}  // namespace circa::msr
