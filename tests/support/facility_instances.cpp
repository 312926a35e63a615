#include "support/facility_instances.hpp"

#include <bit>
#include <numeric>

namespace circa::test {

FacilityInstance Sites::view() const {
    return {.demand = demand,
            .capacity = capacity,
            .opening_cost = opening_cost,
            .required = required,
            .service_costs =
                [this](Index client, Index first, std::span<double> out) {
                    std::copy_n(costs[client].begin() + first, out.size(), out.begin());
                },
            .has_forbidden_pairs = true,
            .max_open = std::min(max_open, size_of(capacity)),
            .overload = overload};
}

Sites random_sites(Index clients, Index facilities, Random& random) {
    const double demand_step = random.pick(std::array{1.0, 0.1, 0.0});
    const double cost_step = random.pick(std::array{1.0, 10.0, 0.0});
    const auto rounded = [](double value, double step) {
        return step > 0 ? step * std::floor(value / step) : value;
    };
    const double forbidden_share = random.chance(0.3) ? 0.3 : 0;
    Sites sites;
    for (Index client = 0; client < clients; ++client) {
        sites.demand.push_back(random.chance(0.1) ? 0 : rounded(random.uniform(1, 9), demand_step));
        std::ranges::generate(sites.costs.emplace_back(facilities), [&] {
            return random.chance(forbidden_share) ? infinity
                                                  : rounded(random.uniform(0, 50), cost_step);
        });
    }
    const double usual = std::accumulate(sites.demand.begin(), sites.demand.end(), 0.0) /
                         facilities * random.uniform(1, 2.5);
    const double variety = random.chance(0.5) ? 0 : 0.6;
    const double required_share = random.chance(0.3) ? 0.4 : 0;
    for (Index facility = 0; facility < facilities; ++facility) {
        sites.capacity.push_back(
            rounded(usual * random.uniform(1 - variety, 1 + variety), demand_step));
        sites.opening_cost.push_back(
            random.chance(0.1) ? 0 : rounded(random.uniform(0, 80), cost_step));
        sites.required.push_back(random.chance(required_share) ? 1 : 0);
    }
    sites.max_open =
        random.chance(0.3) ? facilities - random.below((facilities + 1) / 2) : facilities;
    sites.overload = random.chance(0.3) ? 1.25 : 1;
    return sites;
}

namespace {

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
