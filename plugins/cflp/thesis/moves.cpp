/// cflp/moves (Behsaz 2012, section 3.1.3). No parameters.
#include "capacitated/diagnosis.hpp"
#include "capacitated/first_sites.hpp"
#include "capacitated/model_builder.hpp"
#include "capacitated/split_search.hpp"
#include "cflp/exact/flow.hpp"
#include "cflp/solvers.hpp"
#include "geometry/domain.hpp"
#include "geometry/unit_costs.hpp"

namespace circa::cflp {
namespace {

void solve_by_moves(const Instance& instance, const Context& context) {
    const Task task(instance, Demands::splittable);
    if (const std::optional<std::string> obstacle = find_obstacle(task, context)) {
        context.state_infeasible(*obstacle);
        return;
    }
    const std::optional<Model> model = build_model(task, context);
    if (!model) {
        return;
    }
    Flows flows(task, context);
    const auto last = search_split_plans(*model, context, [&](const RoutedPlan& plan) {
        if (const std::optional<SplitPlan> served = flows.plan(marked_sites(plan.open))) {
            context.submit(served->solution);
        }
    });
    // The 0.01 covers the tolerance at which the search ends.
    const FacilityInstance& sites = instance;
    const bool are_equal = has_equal_capacities(sites);
    constexpr double rounding = 1e-6;
    if (last && last->accurate && last->is_local_optimum &&
        context.best_cost() <= last->cost * (1 + rounding) &&
        engines::has_metric_costs(sites, context)) {
        context.state_guarantee({.cost = are_equal ? 3.01 : 6.01});
    }
}

}  // namespace

Solver moves_solver() {
    return {
        .name = "moves",
        .problem = "cflp",
        .summary = "Opens and closes sites while that pays; within 3, or 6 for unequal capacities",
        .source =
            "Korupolu, Plaxton and Rajaraman 2000; Aggarwal et al. 2010; Pál, Tardos and Wexler "
            "2001; "
            "Zhang, Chen and Ye 2005; Behsaz 2012, section 3.1.3",
        .guarantee =
            "With metric costs, at most 3.01 times the optimum if the capacities are equal, and "
            "else 6.01",
        .requirements = "At most a million pairs of a client and a site",
        .practical_size = "About 100 sites",
        .check = check_searchable,
        .solve = engines::until_given_up(solve_by_moves)};
}

}  // namespace circa::cflp
