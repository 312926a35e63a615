#include "capacitated/split_plan.hpp"

#include "capacitated/transport.hpp"

#include <cmath>

namespace circa::engines::capacitated {
namespace {

/// A flow needs whole numbers. This many of its units make one unit of demand.
double flow_scale(const Model& model) {
    double total = 0;
    for (Client client{0}; client < model.client_count(); ++client) {
        total += model.demand(client);
    }
    int exponent = 0;
    std::frexp(total, &exponent);
    return model.whole_demands ? 1 : std::ldexp(1.0, std::min(60 - exponent, 1000));
}

}  // namespace

std::optional<RoutedPlan> plan_split(const Model& model, std::vector<bool> open,
                                     std::span<const double> prices, const Context& context) {
    const double scale = flow_scale(model);
    RoutedPlan plan{.open = std::move(open)};
    Transport transport;
    std::vector<double> flow_prices;
    for (Index facility = 0; facility < model.facility_count(); ++facility) {
        const Facility& site = model.facilities[facility];
        transport.room.push_back(
            static_cast<std::int64_t>(std::min(std::ceil(site.capacity * scale), 0x1p61)));
        flow_prices.push_back(prices[facility] / scale);
        plan.cost += plan.open[facility] ? site.opening_cost : 0;
    }
    for (Client client{0}; client < model.client_count(); ++client) {
        const double units = std::floor(model.demand(client) * scale);
        transport.supply.push_back(static_cast<std::int64_t>(units));
        const auto is_open = [&](const Arc& arc) { return plan.open[arc.facility]; };
        const std::span<const Arc> arcs = model.arcs(client);
        const auto nearest = std::ranges::find_if(arcs, is_open);
        if (nearest == arcs.end()) {
            return std::nullopt;
        }
        if (units == 0) {
            plan.shares.push_back({client, nearest->facility, 1});
            plan.cost += nearest->cost;
            continue;
        }
        for (const Arc& arc : arcs) {
            if (is_open(arc)) {
                transport.routes.push_back({client, arc.facility, arc.cost / units});
            }
        }
    }
    const std::optional<Shipment> shipment =
        cheapest_shipment(transport, std::move(flow_prices), context);
    if (!shipment) {
        return std::nullopt;
    }
    for (const auto& [route, amount] : shipment->loads) {
        const auto supply = static_cast<double>(transport.supply[route.source]);
        plan.shares.push_back(
            {Client(route.source), Site(route.target), static_cast<double>(amount) / supply});
    }
    for (const double price : shipment->prices) {
        plan.prices.push_back(price * scale);
    }
    plan.cost += shipment->cost;
    plan.accurate = shipment->error <= 1e-5 / model.facility_count() * plan.cost;
    return plan;
}

}  // namespace circa::engines::capacitated
