#include "capacitated/supply_network.hpp"

#include "capacitated/transport.hpp"
#include "search/work_clock.hpp"

namespace circa::engines::capacitated {
namespace {

/// Of a site's load. Less is what rounding leaves when a plant is just full.
constexpr double supply_sliver = CIRCA_SUPPLY_TOLERANCE / 100;

constexpr double work_per_link = 150;  // In a flow.

}  // namespace

SupplyNetwork::SupplyNetwork(const Plants& given, double total_demand)
    : links(given.site_count), least_costs(given.site_count, infinity) {
    for (Index plant = 0; plant < given.size(); ++plant) {
        plants.push_back({std::min(given.capacity[plant], 2 * total_demand),
                          given.opening_cost[plant],
                          given.is_required(plant) || given.opening_cost[plant] == 0});
        for (Index site = 0; site < given.site_count && given.capacity[plant] > 0; ++site) {
            if (const double cost = given.unit_cost[plant] + given.inbound_cost(plant, site);
                cost < infinity) {
                links[site].push_back({cost, plant});
                least_costs[site] = std::min(least_costs[site], cost);
            }
        }
    }
    for (Index site = 0; site < given.site_count; ++site) {
        std::ranges::stable_sort(links[site], {}, &Link::cost);
        std::ranges::for_each(links[site], [&](Link& link) { link.cost -= least_costs[site]; });
    }
}

/// Nothing if that would overload a plant.
std::optional<std::vector<Supply>> SupplyNetwork::from_cheapest(
    std::span<const Load> loads, const std::vector<bool>& is_open) const {
    std::vector<Supply> amounts;
    std::vector<double> made(plants.size());
    for (const auto& [site, amount] : loads) {
        const auto link = std::ranges::find_if(
            links[site], [&](const Link& each) { return is_open[each.plant]; });
        if (link == links[site].end()) {
            return std::nullopt;
        }
        made[link->plant] += amount;
        if (made[link->plant] > plants[link->plant].capacity) {
            return std::nullopt;
        }
        amounts.push_back({link->plant, site, amount});
    }
    return amounts;
}

std::optional<std::vector<Supply>> SupplyNetwork::by_flow(std::span<const Load> loads,
                                                          const std::vector<bool>& is_open,
                                                          double slack) const {
    double total = 0;
    std::ranges::for_each(loads, [&](const Load& load) { total += load.amount; });
    const FlowUnit unit(total);
    Transport transport;
    for (const Plant& plant : plants) {
        transport.room.push_back(unit.down(plant.capacity * (1 + slack)));
    }
    for (const auto& [site, amount] : loads) {
        for (const Link& link : links[site]) {
            if (is_open[link.plant]) {
                transport.routes.push_back({size_of(transport.supply), link.plant, link.cost});
            }
        }
        transport.supply.push_back(unit.down(amount));
    }
    count_work(work_per_link * size_of(transport.routes));
    const std::optional<Shipment> shipment = cheapest_shipment(std::move(transport), std::nullopt);
    if (!shipment) {
        return std::nullopt;
    }
    std::vector<Supply> amounts;
    for (const auto& [route, units] : shipment->loads) {
        const Load& load = loads[route.source];
        if (const double amount = unit.unscaled(static_cast<double>(units));
            amount > supply_sliver * load.amount) {
            amounts.push_back({route.target, load.site, amount});
        }
    }
    return amounts;
}

std::optional<SupplyNetwork::Supplies> SupplyNetwork::supply(std::span<const Load> loads,
                                                             std::span<const Index> opened,
                                                             double slack) const {
    std::vector<bool> is_open(plants.size());
    std::transform(plants.begin(), plants.end(), is_open.begin(), std::mem_fn(&Plant::is_kept));
    std::ranges::for_each(opened, [&](Index plant) { is_open[plant] = true; });
    std::vector<Load> needs;
    std::ranges::copy_if(loads, std::back_inserter(needs),
                         [](const Load& load) { return load.site >= 0 && load.amount > 0; });
    std::optional<std::vector<Supply>> amounts = from_cheapest(needs, is_open);
    for (const double allowed : {0.0, slack}) {
        amounts = amounts ? amounts : by_flow(needs, is_open, allowed);
    }
    if (!amounts) {
        return std::nullopt;
    }
    Supplies found{std::move(*amounts)};
    std::vector<bool> is_used(plants.size());
    for (const auto& [plant, site, amount] : found.amounts) {
        found.cost += amount * std::ranges::find(links[site], plant, &Link::plant)->cost;
        is_used[plant] = true;
    }
    for (Index plant = 0; plant < size_of(plants); ++plant) {
        found.cost += is_used[plant] || plants[plant].is_kept ? plants[plant].opening_cost : 0;
        if (is_used[plant] && !plants[plant].is_kept) {
            found.plants.push_back(plant);
        }
    }
    return found;
}

double SupplyNetwork::ceiling(double demand) const {
    double dearest = 0;
    for (const std::vector<Link>& own : links) {
        dearest = std::max(dearest, own.empty() ? 0 : own.back().cost);
    }
    double total = dearest * demand;
    std::ranges::for_each(plants, [&](const Plant& plant) { total += plant.opening_cost; });
    return total;
}

}  // namespace circa::engines::capacitated
