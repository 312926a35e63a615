/// Uncapacitated facility location and k-median (Behsaz 2012, sections 3.1.1 and 1.2.1).
#include "problem.hpp"

#include "cost_program.hpp"
#include "site_rules.hpp"

namespace circa::uflp {
namespace {

double cost_of_plan(const Instance& instance, const Solution& solution,
                    const SolutionReport& report) {
    const rules::Service service = rules::service_of(instance, solution, report);
    return rules::total_cost(instance, solution, service, report);
}

}  // namespace

ProblemType problem() {
    return {
        .name = "uflp",
        .aliases = {"kmedian", "pmedian"},
        .summary = "least opening plus service cost, without capacities",
        .shape = ProblemShape::sites,
        .shape_options = {CIRCA_PLANTS},
        .options = {rules::min_open_option(), rules::unserved_cost_option()},
        .roles = {rules::unserved_cost_role(), rules::unit_cost_role(), rules::closing_cost_role()},
        .figures = {"opening_cost", "service_cost", "unserved_cost"},
        .evaluate = cost_of_plan,
        .traits_of =
            [](const Instance& instance) {
                return rules::traits_by_options(instance) | problem_trait::idle_sites;
            },
        .formulate = [](const Instance& instance) { return rules::cost_program(instance, {}); }};
}

}  // namespace circa::uflp
