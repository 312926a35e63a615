#include "check/shapes/random_sites.hpp"

#include "check/shapes/random_points.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace circa::host {

namespace {

double odd_unit(Random& random) {
    return random.pick(
        std::array{1.0, 1.0, 1.0, 0.1, 1e-9, 1e12, std::numbers::pi * 1e-4, 7e5 / 3});
}

/// As shares of a capacity, from one range: none, far below it, or near the sizes of which a site
/// holds three, two or one.
std::vector<double> degenerate_shares(Index clients, Random& random) {
    using Range = std::pair<double, double>;
    const auto [low, high] = random.pick(std::array<Range, 8>{
        {{0, 0}, {0, 1e-9}, {0, 0.1}, {0, 1}, {0.25, 0.5}, {0.34, 0.5}, {0.34, 1}, {0.51, 1}}});
    const double steps = high > 1e-9 ? random.pick(std::array{0.0, 12.0, 100.0}) : 0;
    std::vector<double> shares(clients);
    for (double& share : shares) {
        share = low == 0 && random.chance(0.2) ? 0 : random.uniform(low, high);
        share = steps > 0 ? std::ceil(share * steps) / steps : share;
    }
    return shares;
}

Sites degenerate_plane(Index clients, Index facilities, Random& random) {
    const double capacity = random.pick(std::array{1.0, 12.0, 100.0}) * odd_unit(random);
    const double length = odd_unit(random);
    const double spacing = random.pick(std::array{0.0, 0.0, 1e3, 1e7});
    const double grid = random.pick(std::array{1.0, 3.0, 1e6});
    const auto place = [&](double far_share) {
        const double offset = random.chance(far_share) ? spacing * random.below(3) : 0;
        return length * (offset + std::floor(random.uniform() * grid) * 6 / grid);
    };
    const double dearest = random.pick(std::array{0.0, 1e-6, 5.0, 1e6}) * capacity * length;
    const bool equal = random.chance(0.8);
    Sites sites;
    for (Index facility = 0; facility < facilities; ++facility) {
        const std::array at{place(0.5), place(0)};
        const double size = equal ? 1 : random.pick(std::array{0.0, 0.6, 1.0, 1e9});
        sites.add_site(at[0], at[1], size * capacity, random.uniform(0, dearest));
    }
    for (const double share : degenerate_shares(clients, random)) {
        const std::array at{place(0.2), place(0)};
        sites.add_client(at[0], at[1], share * capacity);
    }
    return sites;
}

/// Costs that follow no metric, in a unit of their own, and that clients without demand pay too.
void replace_costs(Sites& sites, Random& random) {
    const double unit = odd_unit(random);
    sites.places.clear();
    for (std::vector<double>& row : sites.costs) {
        std::ranges::generate(row, [&] { return unit * random.below(20); });
    }
    std::ranges::generate(sites.opening_cost, [&] { return unit * random.below(30); });
}

}  // namespace

FacilityInstance Sites::view() const {
    return {.demand = demand,
            .capacity = capacity,
            .opening_cost = opening_cost,
            .required = required,
            .service_costs =
                [this](Index client, Index first, std::span<double> out) {
                    std::copy_n(costs[client].begin() + first, out.size(), out.begin());
                },
            .has_forbidden_pairs = std::ranges::any_of(
                costs, [](const auto& row) { return std::ranges::max(row) == infinity; }),
            .max_open = std::min(max_open, size_of(capacity)),
            .overload = overload,
            .metric = places.empty() ? Metric() : plane_metric(places),
            .cost_model = places.empty() ? CostModel::table : CostModel::demand_times_distance};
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

Sites& Sites::add_site(double x, double y, double size, double cost) {
    places.insert(places.end(), {x, y});
    capacity.push_back(size);
    opening_cost.push_back(cost);
    required.push_back(0);
    return *this;
}

Sites& Sites::add_client(double x, double y, double need) {
    places.insert(places.end(), {x, y});
    demand.push_back(need);
    const Metric metric = plane_metric(places);
    std::vector<double>& row = costs.emplace_back(metric.row(metric.size() - 1));
    row.resize(capacity.size());
    std::ranges::for_each(row, [&](double& cost) { cost *= need; });
    return *this;
}

Sites random_plane_sites(Index clients, Index facilities, double least_demand, Random& random) {
    const bool whole = random.chance(0.5);
    const auto draw = [&](double low, double high) {
        const double value = random.uniform(low, high);
        return whole ? std::floor(value) + 1 : value;
    };
    const double dearest = random.pick(std::array{0.0, 20.0, 300.0});
    const double largest = least_demand > 0 ? 12 : random.pick(std::array{3.0, 7.0, 12.0});
    Sites sites;
    for (Index facility = 0; facility < facilities; ++facility) {
        const std::array place{draw(0, 6), draw(0, 6)};
        sites.add_site(place[0], place[1], 12, random.uniform(0, dearest));
    }
    for (Index client = 0; client < clients; ++client) {
        const std::array place{draw(0, 6), draw(0, 6)};
        const bool idle = least_demand == 0 && random.chance(0.1);
        sites.add_client(place[0], place[1], idle ? 0 : draw(least_demand, largest));
    }
    return sites;
}

Sites degenerate_sites(std::uint64_t options, Random& random) {
    const auto has = [&](std::uint64_t wanted) { return (options & wanted) != 0; };
    const Index facilities =
        random.pick(std::array{1, 1, 2, 2, 3, 4}) + (has(option::max_open) ? 1 : 0);
    const Index clients = random.pick(std::array{1, 2, 2, 3, 4, 6});
    Sites sites = degenerate_plane(clients, facilities, random);
    if (random.chance(0.2)) {
        replace_costs(sites, random);
    }
    if (has(option::forbidden_pairs)) {
        sites.places.clear();
        const Index client = random.below(clients);
        sites.costs[client][random.below(facilities)] = infinity;
    }
    sites.required[random.below(facilities)] = has(option::required) ? 1 : 0;
    sites.max_open = has(option::max_open) ? 1 + random.below(facilities - 1) : facilities;
    sites.overload = has(option::overload) ? 1.25 : 1;
    return sites;
}

}  // namespace circa::host
