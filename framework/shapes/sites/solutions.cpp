/// What makes a list of sites a solution, whatever the problem.
#include "shapes/sites/parts.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <bit>

namespace circa::host::sites {
namespace {

/// The rules on one client's site, which exists or is `outlier`.
void check_client(const ProblemEntry& problem, const FacilityInstance& given,
                  std::span<const double> fixed, Index client, Index site, Verified& verified) {
    const auto name = [&] { return in_quotes(given.client_id(client)); };
    if (!fixed.empty() && fixed[client] >= 0 && fixed[client] != site) {
        verified.break_rule(
            fmt::format("client {} is not served by its fixed site {}", name(),
                        in_quotes(given.facility_id(static_cast<Index>(fixed[client])))));
    } else if (site == outlier && !problem.has(CIRCA_PROBLEM_LEAVES_OUT)) {
        verified.break_rule(fmt::format("client {} is not served", name()));
    } else if (site != outlier && given.has_forbidden_pairs &&
               given.service_cost(client, site) == infinity) {
        verified.break_rule(fmt::format("client {} is assigned to site {}, which may not serve it",
                                        name(), in_quotes(given.facility_id(site))));
    }
}

}  // namespace

Verified arrange(const ProblemEntry& problem, const Instance& instance, Solution solution) {
    const FacilityInstance& given = instance.facility();
    if (size_of(solution.assignment) != given.client_count()) {
        throw InvalidSolution(fmt::format("it assigns {} clients, but there are {}",
                                          solution.assignment.size(), given.client_count()));
    }
    Verified verified{.assignment = std::move(solution.assignment)};
    const std::span<const double> fixed = instance.extras().column(CIRCA_COLUMN_FIXED);
    std::vector<long double> loads(given.facility_count());
    std::vector<Index> clients(given.facility_count());
    for (Index client = 0; client < given.client_count(); ++client) {
        const Index site = verified.assignment[client];
        if (site < outlier || site >= given.facility_count()) {
            throw InvalidSolution(
                fmt::format("client {} is assigned to the site in row {}, which does not exist",
                            in_quotes(given.client_id(client)), site));
        }
        check_client(problem, given, fixed, client, site, verified);
        if (site != outlier) {
            loads[site] += given.demand[client];
            ++clients[site];
        }
    }
    std::vector<bool> listed_open(given.facility_count());
    for (const Index site : solution.open) {
        if (site < 0 || site >= given.facility_count()) {
            throw InvalidSolution(
                fmt::format("it opens the site in row {}, which does not exist", site));
        }
        listed_open[site] = true;
        if (clients[site] == 0 && !given.is_required(site) &&
            !problem.has(CIRCA_PROBLEM_IDLE_SITES)) {
            verified.break_rule(fmt::format("site {} is open, but serves nobody",
                                            in_quotes(given.facility_id(site))));
        }
    }
    for (Index site = 0; site < given.facility_count(); ++site) {
        if (clients[site] > 0 || given.is_required(site) || listed_open[site]) {
            verified.facilities.push_back({site, static_cast<double>(loads[site]), clients[site]});
        }
    }
    if (size_of(verified.facilities) > given.max_open) {
        verified.break_rule(fmt::format("it opens {} sites, but at most {} may be",
                                        verified.facilities.size(), given.max_open));
    }
    return verified;
}

void for_each_solution(const ProblemEntry& problem, const Instance& instance,
                       const std::function<void(const Solution&)>& visit) {
    const FacilityInstance& given = instance.facility();
    Solution solution{std::vector<Index>(given.client_count())};
    // `used` has a bit for each site that serves a client so far.
    const std::function<void(Index, unsigned)> place = [&](Index client, unsigned used) {
        if (std::popcount(used) > given.max_open) {
            return;
        }
        if (client < given.client_count()) {
            for (Index site = problem.has(CIRCA_PROBLEM_LEAVES_OUT) ? outlier : 0;
                 site < given.facility_count(); ++site) {
                solution.assignment[client] = site;
                place(client + 1,
                      site == outlier ? used : used | 1U << static_cast<unsigned>(site));
            }
            return;
        }
        const unsigned sets = problem.has(CIRCA_PROBLEM_IDLE_SITES)
                                  ? 1U << static_cast<unsigned>(given.facility_count())
                                  : 1;
        for (unsigned idle = 0; idle < sets; ++idle) {
            solution.open.clear();
            for (unsigned rest = idle; rest != 0; rest &= rest - 1) {
                solution.open.push_back(std::countr_zero(rest));
            }
            if ((idle & used) == 0) {
                visit(solution);
            }
        }
    };
    place(0, 0);
}

}  // namespace circa::host::sites
