#include "support/brute_force.hpp"

#include <bit>

namespace circa::test {
namespace {

double extent_of(Problem problem, const std::vector<std::vector<double>>& distance,
                 unsigned members) {
    double radius = infinity;
    double diameter = 0;
    for (unsigned from = members; from != 0; from &= from - 1) {
        double farthest = 0;
        for (unsigned to = members; to != 0; to &= to - 1) {
            farthest = std::max(farthest, distance[std::countr_zero(from)][std::countr_zero(to)]);
        }
        radius = std::min(radius, farthest);
        diameter = std::max(diameter, farthest);
    }
    return problem == Problem::msr ? radius : diameter;
}

/// What the facility costs with each set of clients.
std::vector<double> costs_by_set(const Sites& sites, Index facility) {
    std::vector<double> costs(std::size_t{1} << sites.demand.size());
    for (unsigned set = 0; set < costs.size(); ++set) {
        double load = 0;
        costs[set] = sites.opening_cost[facility];
        for (unsigned rest = set; rest != 0; rest &= rest - 1) {
            load += sites.demand[std::countr_zero(rest)];
            costs[set] += sites.costs[std::countr_zero(rest)][facility];
        }
        costs[set] =
            load <= largest_load(sites.overload * sites.capacity[facility]) ? costs[set] : infinity;
    }
    return costs;
}

}  // namespace

double brute_force(Problem problem, const ClusteringInstance& instance) {
    std::vector<std::vector<double>> distance(instance.size());
    for (Index point = 0; point < instance.size(); ++point) {
        distance[point] = instance.metric.row(point);
    }
    const unsigned sets = 1U << static_cast<unsigned>(instance.size());
    std::vector<double> one_cluster(sets, infinity);
    for (unsigned set = 1; set < sets; ++set) {
        if (!instance.no_singletons || !std::has_single_bit(set)) {
            one_cluster[set] =
                instance.opening_cost + std::pow(extent_of(problem, distance, set), instance.power);
        }
    }
    std::vector<double> best(sets, infinity);
    best[0] = 0;
    for (Index clusters = 0; clusters < instance.k; ++clusters) {
        for (unsigned set = sets - 1; set > 0; --set) {
            for (unsigned part = set; part > 0; part = (part - 1) & set) {
                best[set] = std::min(best[set], best[set ^ part] + one_cluster[part]);
            }
        }
    }
    double optimum = infinity;
    for (unsigned set = 0; set < sets; ++set) {
        if (std::popcount(set) + instance.outliers >= instance.size()) {
            optimum = std::min(optimum, best[set]);
        }
    }
    return optimum;
}

double brute_force(const Sites& sites) {
    const FacilityInstance instance = sites.view();
    const unsigned sets = 1U << sites.demand.size();
    // By the number of open facilities, and the set of clients served.
    std::vector best(instance.max_open + 1, std::vector(sets, infinity));
    best[0][0] = 0;
    for (Index facility = 0; facility < instance.facility_count(); ++facility) {
        const std::vector<double> costs = costs_by_set(sites, facility);
        auto next = instance.is_required(facility)
                        ? std::vector(best.size(), std::vector(sets, infinity))
                        : best;
        for (std::size_t open = 1; open < best.size(); ++open) {
            for (unsigned set = 0; set < sets; ++set) {
                next[open][set] = std::min(next[open][set], best[open - 1][set] + costs[0]);
                for (unsigned part = set; part > 0; part = (part - 1) & set) {
                    next[open][set] =
                        std::min(next[open][set], best[open - 1][set ^ part] + costs[part]);
                }
            }
        }
        best = std::move(next);
    }
    return std::ranges::min(best, {}, [](const auto& by_set) { return by_set.back(); }).back();
}

}  // namespace circa::test
