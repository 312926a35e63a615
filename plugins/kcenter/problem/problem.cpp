/// The k-centre problem (Behsaz 2012, section 1.2.1), with sites that may differ from the clients.
#include "problem.hpp"

#include "site_program.hpp"

#include <fmt/format.h>

namespace circa::kcenter {
namespace {

void require_k(const Instance& instance) {
    if (!instance.extras().is_set(CIRCA_OPTION_K_GIVEN)) {
        throw Refusal(
            "kcenter needs -k, the most sites that may open, or a rule that limits them, such as "
            "--budget");
    }
}

double largest_distance(const Instance& instance, const Solution& solution,
                        const SolutionReport& report) {
    const FacilityInstance& sites = instance;
    std::vector<double> radii(solution.open.size());
    Index left_out = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        if (const Index site = solution.assignment[client]; site != outlier) {
            double& radius =
                radii[std::ranges::lower_bound(solution.open, site) - solution.open.begin()];
            radius = std::max(radius, sites.service_cost(client, site));
        } else {
            ++left_out;
        }
    }
    if (const Index allowed = instance.extras().count("outliers"); left_out > allowed) {
        report.broken_rule(
            fmt::format("it leaves out {} of the clients, but only {} may be", left_out, allowed));
    }
    double opening = 0;
    for (const Index site : solution.open) {
        opening += sites.opening_cost[site];
    }
    if (opening > 0) {
        report.remark(fmt::format(
            "Opening these sites costs {:.9g}, which is not part of the objective.", opening));
    }
    report.group_figure("radius", radii);
    return radii.empty() ? 0 : std::ranges::max(radii);
}

/// Daskin's (1995).
Program radius_program(const Instance& instance) {
    rules::SiteProgram made(instance, [](Index /*site*/) { return 0; });
    const Index radius = made.program.add({"radius", -1, -1, 1, 0, infinity, 0});
    const Index outliers = instance.extras().count("outliers");
    Program::Sum missed;
    for (Index client = 0; client < instance.size(); ++client) {
        Index left_out = -1;
        if (outliers > 0 && !made.is_fixed(client)) {
            left_out = made.program.add({"unserved", client, -1, 0, 0, 1, 1});
            missed.emplace_back(left_out, 1);
        }
        const std::vector<rules::SiteProgram::Arc> arcs = made.arcs_of(client);
        Program::Sum excess{{radius, -1}};
        for (Index share = made.add_shares(client, arcs, true, left_out); const auto& arc : arcs) {
            made.program.variables[share].cost = 0;
            excess.emplace_back(share++, arc.cost);
        }
        made.program.require(-infinity, std::move(excess), 0);
    }
    made.program.require(-infinity, std::move(missed), outliers);
    return std::move(made).finish();
}

}  // namespace

ProblemType problem() {
    return {.name = "kcenter",
            .aliases = {"pcenter"},
            .summary = "least largest distance from a client to its site",
            .shape = ProblemShape::sites,
            .traits = problem_trait::unweighted | problem_trait::leaves_out,
            .options = {{.name = "outliers",
                         .type = ParameterType::integer,
                         .default_value = "0",
                         .minimum = 0,
                         .help = "Leave out up to this many clients"}},
            .check = require_k,
            .evaluate = largest_distance,
            .formulate = radius_program};
}

}  // namespace circa::kcenter
