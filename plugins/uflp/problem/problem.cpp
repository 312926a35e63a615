/// Uncapacitated facility location and k-median (Behsaz 2012, sections 3.1.1 and 1.2.1).
#include "problem.hpp"

#include <fmt/core.h>

namespace circa::uflp {
namespace {

double cost_of_plan(const Instance& instance, const Solution& solution,
                    const SolutionReport& report) {
    const FacilityInstance& sites = instance;
    const std::optional<double> given = instance.extras().number("unserved-cost");
    const std::span<const double> own = instance.extras().column("unserved_cost");
    long double service = 0;
    long double unserved = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        if (const Index site = solution.assignment[client]; site != outlier) {
            service += sites.service_cost(client, site);
        } else if (given || !own.empty()) {
            unserved += sites.demand[client] * (given ? *given : own[client]);
        } else {
            report.broken_rule(fmt::format("client \"{}\" is not served", sites.client_id(client)));
        }
    }
    if (const Index least = instance.extras().count("min-open"); size_of(solution.open) < least) {
        report.broken_rule(fmt::format("it opens {} of the sites, but at least {} must open",
                                       solution.open.size(), least));
    }
    double opening = 0;
    for (const Index site : solution.open) {
        opening += sites.opening_cost[site];
    }
    const std::array parts{opening, static_cast<double>(service), static_cast<double>(unserved)};
    report.figure("opening_cost", parts[0]);
    report.figure("service_cost", parts[1]);
    report.figure("unserved_cost", parts[2]);
    if (parts[0] > 0 || parts[2] > 0) {
        report.explain_cost(fmt::format("= {:.9g} opening + {:.9g} service", parts[0], parts[1]) +
                            (parts[2] > 0 ? fmt::format(" + {:.9g} unserved", parts[2]) : ""));
    }
    return parts[0] + parts[1] + parts[2];
}

}  // namespace

ProblemType problem() {
    constexpr double largest_cost = 1e100;  // Its product with any demand is still finite.
    return {.name = "uflp",
            .aliases = {"kmedian", "pmedian"},
            .summary = "least opening plus service cost, without capacities",
            .shape = ProblemShape::sites,
            .traits = problem_trait::leaves_out | problem_trait::idle_sites,
            .options = {{.name = "min-open",
                         .type = ParameterType::integer,
                         .minimum = 0,
                         .help = "Open at least this many sites"},
                        {.name = "unserved-cost",
                         .type = ParameterType::real,
                         .minimum = 0,
                         .maximum = largest_cost,
                         .help = "A client may go unserved, at this cost per unit of demand"}},
            .roles = {{"unserved_cost", "The cost per unit of demand of not serving this client"}},
            .figures = {"opening_cost", "service_cost", "unserved_cost"},
            .evaluate = cost_of_plan};
}

}  // namespace circa::uflp
