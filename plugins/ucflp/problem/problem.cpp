/// Unsplittable capacitated facility location (Behsaz 2012, section 3.1), also with soft capacities
/// (section 3.1.2).
#include "problem.hpp"

#include "cost_program.hpp"
#include "site_rules.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

/// How many times each open site must open, to hold its load.
std::vector<double> copies_of(const Instance& instance, const Solution& solution,
                              const rules::Service& service) {
    const FacilityInstance& sites = instance;
    const bool soft = instance.extras().is_set("soft");
    std::vector<double> copies;
    for (const Index site : solution.open) {
        const double room = largest_load(sites.overload * sites.capacity[site]);
        copies.push_back(soft && room > 0 ? std::max(1.0, std::ceil(service.loads[site] / room))
                                          : 1);
    }
    return copies;
}

/// Reports the loads that are above capacity. Returns what the thesis would charge for them.
double check_loads(const FacilityInstance& sites, const Solution& solution,
                   const rules::Service& service, std::span<const double> copies,
                   const SolutionReport& report) {
    const double allowed = std::max(sites.overload, report.capacity_factor());
    double surcharge = 0;
    bool overloaded = false;
    for (std::size_t rank = 0; const Index site : solution.open) {
        const double load = service.loads[site];
        const double count = copies[rank++];
        const double capacity = count * sites.capacity[site];
        // Further copies hold their load by definition, however their product rounds.
        const bool fits =
            count > 1 || rules::check_load(sites, site, load, allowed * capacity, report);
        if (fits && load > largest_load(capacity) && (count == 1 || sites.overload > 1)) {
            overloaded = true;
            report.overloaded(count == 1 && load > largest_load(sites.overload * capacity));
            surcharge += count * sites.opening_cost[site] * (load / capacity - 1);
        }
    }
    if (overloaded) {
        report.remark(
            fmt::format("Charging each overloaded site its opening cost pro rata would add {:.9g}.",
                        surcharge));
    }
    return surcharge;
}

double cost_of_plan(const Instance& instance, const Solution& solution,
                    const SolutionReport& report) {
    const FacilityInstance& sites = instance;
    const rules::Service service = rules::service_of(instance, solution, report);
    const std::vector<double> copies = copies_of(instance, solution, service);
    if (instance.extras().is_set("soft")) {
        report.group_figure("copies", copies, true);
    }

    report.figure("overload_surcharge", check_loads(sites, solution, service, copies, report));
    rules::check_least_loads(instance, solution, service, report);
    return rules::total_cost(instance, solution, service, report, copies);
}

}  // namespace

ProblemType problem() {
    return {
        .name = CIRCA_PROBLEM_UCFLP,
        .summary = "least opening plus service cost, each client from one site",
        .shape = ProblemShape::sites,
        .traits = problem_trait::roles_on_request,
        .shape_options = {"capacity", "overload", CIRCA_PLANTS},
        .options = {{.name = "soft",
                     .type = ParameterType::boolean,
                     .help = "A site may open several times, and costs that many times as much"},
                    rules::min_open_option(),
                    rules::min_load_option(),
                    rules::unserved_cost_option()},
        .roles = {rules::min_load_role(), rules::unserved_cost_role(), rules::unit_cost_role(),
                  rules::closing_cost_role()},
        .figures = {"opening_cost", "service_cost", "unserved_cost", "overload_surcharge"},
        .evaluate = cost_of_plan,
        .traits_of = rules::traits_by_options,
        .formulate = [](const Instance& instance) {
            return rules::cost_program(instance, {.has_capacities = true});
        }};
}

}  // namespace circa::ucflp
