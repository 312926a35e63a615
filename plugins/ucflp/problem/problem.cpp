/// Unsplittable capacitated facility location (Behsaz 2012, section 3.1).
#include "problem.hpp"

#include <fmt/core.h>

namespace circa::ucflp {
namespace {

/// Reports the loads that are above capacity. Returns what the thesis would charge for them.
double check_loads(const FacilityInstance& instance, const Solution& solution,
                   const SolutionReport& report) {
    std::vector<long double> loads(instance.facility_count());
    for (Index client = 0; client < instance.client_count(); ++client) {
        if (const Index site = solution.assignment[client]; site != outlier) {
            loads[site] += instance.demand[client];
        }
    }
    const double allowed = std::max(instance.overload, report.capacity_factor());
    double surcharge = 0;
    bool overloaded = false;
    for (const Index site : solution.open) {
        const auto load = static_cast<double>(loads[site]);
        const double capacity = instance.capacity[site];
        if (load > largest_load(allowed * capacity)) {
            report.broken_rule(fmt::format("site \"{}\" has the load {}, but at most {} is allowed",
                                           instance.facility_id(site), load, allowed * capacity));
        } else if (load > largest_load(capacity)) {
            overloaded = true;
            report.overloaded(load > largest_load(instance.overload * capacity));
            surcharge += instance.opening_cost[site] * (load / capacity - 1);
        }
    }
    if (overloaded) {
        report.remark(
            fmt::format("Charging each overloaded site its opening cost pro rata would add {:.9g}.",
                        surcharge));
    }
    return surcharge;
}

double cost_of_plan(const FacilityInstance& instance, const Solution& solution,
                    const SolutionReport& report) {
    long double sum = 0;
    for (Index client = 0; client < instance.client_count(); ++client) {
        if (const Index site = solution.assignment[client]; site != outlier) {
            sum += instance.service_cost(client, site);
        }
    }
    const auto service = static_cast<double>(sum);
    double opening = 0;
    for (const Index site : solution.open) {
        opening += instance.opening_cost[site];
    }
    report.figure("opening_cost", opening);
    report.figure("service_cost", service);
    report.figure("overload_surcharge", check_loads(instance, solution, report));
    report.explain_cost(fmt::format("= {:.9g} opening + {:.9g} service", opening, service));
    return opening + service;
}

}  // namespace

ProblemType problem() {
    return {.name = CIRCA_PROBLEM_UCFLP,
            .summary = "least opening plus service cost, each client from one site",
            .shape = ProblemShape::sites,
            .traits = problem_trait::roles_on_request,
            .shape_options = {"capacity", "overload"},
            .figures = {"opening_cost", "service_cost", "overload_surcharge"},
            .evaluate = cost_of_plan};
}

}  // namespace circa::ucflp
