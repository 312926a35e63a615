/// The k-centre problem (Behsaz 2012, section 1.2.1), with sites that may differ from the clients.
#include "problem.hpp"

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
            .evaluate = largest_distance};
}

}  // namespace circa::kcenter
