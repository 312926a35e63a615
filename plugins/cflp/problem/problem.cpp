/// Capacitated facility location in which a demand may be split (Behsaz 2012, section 3.1.3).
#include "problem.hpp"

#include "cost_program.hpp"
#include "site_rules.hpp"

namespace circa::cflp {
namespace {

double cost_of_plan(const Instance& instance, const Solution& solution,
                    const SolutionReport& report) {
    const FacilityInstance& sites = instance;
    const rules::Service service = rules::service_of(instance, solution, report);
    for (const Index site : solution.open) {
        rules::check_load(sites, site, service.loads[site], sites.capacity[site], report);
    }
    rules::check_least_loads(instance, solution, service, report);
    return rules::total_cost(instance, solution, service, report);
}

}  // namespace

ProblemType problem() {
    return {
        .name = "cflp",
        .summary = "least opening plus service cost within capacities, where demands may be split",
        .shape = ProblemShape::sites,
        .traits = problem_trait::splits_demand,
        .shape_options = {"capacity", CIRCA_PLANTS},
        .options = {rules::min_open_option(), rules::min_load_option(),
                    rules::unserved_cost_option()},
        .roles = {rules::min_load_role(), rules::unserved_cost_role(), rules::unit_cost_role(),
                  rules::closing_cost_role()},
        .figures = {"opening_cost", "service_cost", "unserved_cost"},
        .evaluate = cost_of_plan,
        .traits_of = rules::traits_by_options,
        .formulate = [](const Instance& instance) {
            return rules::cost_program(instance, {.has_capacities = true, .splits_demand = true});
        }};
}

}  // namespace circa::cflp
