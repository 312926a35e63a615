/// Maximal covering (Church and ReVelle 1974) and set covering (Toregas et al. 1971), in one.
#include "problem.hpp"

#include "site_program.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::cover {
namespace {

bool has_k(const Instance& instance) {
    return instance.extras().is_set(CIRCA_OPTION_K_GIVEN);
}

void check_options(const Instance& instance) {
    if (instance.facility().max_distance == infinity && !instance.facility().has_forbidden_pairs) {
        throw Refusal(
            "cover needs --max-distance, the farthest that a covered client may be from its site");
    }
    if (has_k(instance) && instance.extras().number("share")) {
        throw Refusal(
            "give -k or --budget for the most demand that those sites cover, or --share for the "
            "cheapest sites that cover a share, but not both");
    }
}

Index times_of(const Instance& instance) {
    return instance.extras().count("times", 1);
}

std::string describe(const Instance& instance) {
    const double share = instance.extras().number("share").value_or(1);
    const std::string times =
        times_of(instance) > 1
            ? fmt::format(", where it takes {} sites to cover a client", times_of(instance))
            : "";
    return has_k(instance)
               ? "least demand left uncovered" + times
               : fmt::format(
                     "least opening cost that covers {}{}",
                     share < 1 ? fmt::format("{:.9g}% of the demand", 100 * share) : "every client",
                     times);
}

/// Tells the host of the clients that have a site, but too few in reach.
void check_backup(const Instance& instance, const Solution& solution,
                  const SolutionReport& report) {
    const Index times = times_of(instance);
    for (Index client = 0; client < instance.size() && times > 1; ++client) {
        const auto reaches = [&](Index site) {
            return instance.facility().service_cost(client, site) < infinity;
        };
        if (solution.assignment[client] != outlier &&
            std::ranges::count_if(solution.open, reaches) < times) {
            report.reassign(client, outlier);
        }
    }
}

double cost_of_cover(const Instance& instance, const Solution& solution,
                     const SolutionReport& report) {
    const FacilityInstance& sites = instance;
    const double share = instance.extras().number("share").value_or(1);
    check_backup(instance, solution, report);
    long double all = 0;
    long double left = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        all += sites.demand[client];
        if (solution.assignment[client] == outlier) {
            left += sites.demand[client];
            if (!has_k(instance) && share == 1) {
                report.broken_rule(
                    fmt::format("client \"{}\" is not covered", sites.client_id(client)));
            }
        }
    }
    const auto total = static_cast<double>(all);
    const auto missed = static_cast<double>(left);
    if (!has_k(instance) && share < 1 && missed > (1 - share + CIRCA_LOAD_TOLERANCE) * total) {
        report.broken_rule(fmt::format("it covers a demand of {:.9g}, but {:.9g} is asked for",
                                       total - missed, share * total));
    }
    std::vector<double> by_site;
    double opening = 0;
    for (const Index site : solution.open) {
        opening += by_site.emplace_back(sites.opening_cost[site]);
    }
    if (has_k(instance)) {
        report.cost_part("unserved", missed);
    } else {
        report.cost_part("opening", opening, by_site);
    }
    report.figure("covered_demand", total - missed);
    report.figure("covered_share", total > 0 ? 1 - missed / total : 1);

    return has_k(instance) ? missed : opening;
}

/// It has shares only if a rule speaks of them.
Program covering_program(const Instance& instance) {
    const FacilityInstance& sites = instance;
    const double share = instance.extras().number("share").value_or(1);
    const double times = times_of(instance);
    rules::SiteProgram made(
        instance, [&](Index site) { return has_k(instance) ? 0 : sites.opening_cost[site]; });
    Program::Sum missed;
    double demand = 0;
    for (Index client = 0; client < sites.client_count(); ++client) {
        const std::vector<rules::SiteProgram::Arc> arcs = made.arcs_of(client);
        Program::Sum reached;
        Index left_out = -1;
        if ((has_k(instance) || share < 1) && !made.is_fixed(client)) {
            left_out = made.program.add(
                {"uncovered", client, -1, has_k(instance) ? sites.demand[client] : 0, 0, 1, 1});
            reached.emplace_back(left_out, times);
            missed.emplace_back(left_out, sites.demand[client]);
        }
        demand += sites.demand[client];
        std::vector<rules::SiteProgram::Arc> free;
        for (const auto& arc : arcs) {
            reached.emplace_back(rules::SiteProgram::open(arc.site), 1);
            free.push_back({arc.site, 0});
        }
        made.program.require(times, std::move(reached), infinity);
        if (instance.extras().rows.pair_terms) {
            made.add_shares(client, free, true, left_out);
        }
    }
    if (!has_k(instance) && share < 1) {
        made.program.require(-infinity, std::move(missed),
                             (1 - share + CIRCA_LOAD_TOLERANCE) * demand);
    }
    return std::move(made).finish();
}

}  // namespace

ProblemType problem() {
    return {
        .name = "cover",
        .summary = "most demand within reach of k sites, or the cheapest sites that cover a share",
        .shape = ProblemShape::sites,
        .traits = problem_trait::unweighted | problem_trait::leaves_out | problem_trait::covers,
        .options = {{.name = "share",
                     .type = ParameterType::real,
                     .minimum = 0,
                     .maximum = 1,
                     .help =
                         "Without -k: cover this share of the demand, such as 0.95 (default 1)"},
                    {.name = "times",
                     .type = ParameterType::integer,
                     .default_value = "1",
                     .minimum = 1,
                     .help = "A client is covered only if this many open sites reach it"}},
        .figures = {"covered_demand", "covered_share"},
        .default_opening_cost = 1,
        .check = check_options,
        .describe = describe,
        .evaluate = cost_of_cover,
        .traits_of =
            [](const Instance& instance) {
                return problem_trait::leaves_out |
                       (times_of(instance) > 1 ? problem_trait::idle_sites : 0);
            },
        .formulate = covering_program};
}

}  // namespace circa::cover
