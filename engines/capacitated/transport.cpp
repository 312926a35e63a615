#include "capacitated/transport.hpp"

#include "capacitated/polling_amount.hpp"

#define LEMON_ONLY_TEMPLATES  // So that there is no library to link.
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <bit>
#include <cmath>
#include <numeric>

namespace circa::engines::capacitated {
namespace {

using Network = lemon::SmartDigraph;
using Simplex = lemon::NetworkSimplex<Network, PollingAmount, std::int64_t>;

/// LEMON's map concept, for values by the id of a node or an arc.
struct ById {
    std::vector<std::int64_t> values{};

    template <class Item>
    std::int64_t operator[](const Item& item) const {
        return values[Network::id(item)];  // NOLINT(*-slicing): LEMON's iterators are items.
    }
};

/// The power of two that makes costs whole numbers, and keeps the cost of any path below 2^60.
int cost_exponent(const Transport& transport) {
    double dearest = 0;
    for (const std::vector<Route>* stage : {&transport.routes, &transport.onward}) {
        for (const Route& route : *stage) {
            dearest = std::max(dearest, route.cost);
        }
    }
    int exponent = 0;
    std::frexp(dearest, &exponent);
    const std::size_t nodes =
        transport.supply.size() + transport.room.size() + 2 +
        (transport.far_room.empty() ? 0 : transport.room.size() + transport.far_room.size());
    return 60 - static_cast<int>(std::bit_width(nodes)) - exponent;
}

/// The nodes are the sources, the targets and a sink. The arcs are the routes, and one that leaves
/// each target. In a second stage that arc leads to the target's exit, and the far targets come
/// before the sink.
std::optional<Shipment> run_simplex(const Transport& transport,
                                    const std::optional<Context>& context) {
    const StopPoll poll(context);
    const Index sources = size_of(transport.supply);
    const Index exits = sources + size_of(transport.room);
    const bool goes_on = !transport.far_room.empty();
    const Index far_targets = exits + (goes_on ? size_of(transport.room) : 0);
    const Index sink = far_targets + size_of(transport.far_room);
    const std::int64_t total =
        std::accumulate(transport.supply.begin(), transport.supply.end(), std::int64_t{0});
    const int exponent = cost_exponent(transport);
    Network network;
    ById supply{transport.supply};
    supply.values.resize(sink);
    supply.values.push_back(-total);
    for (Index node = 0; node <= sink; ++node) {
        network.addNode();
    }
    ById cost;
    ById limit;
    network.reserveArc(size_of(transport.routes) + size_of(transport.room));
    const auto add_arc = [&](Index from, Index to, double price, std::int64_t most) {
        StopPoll::tick();
        network.addArc(Network::nodeFromId(from), Network::nodeFromId(to));
        cost.values.push_back(static_cast<std::int64_t>(std::ceil(std::ldexp(price, exponent))));
        limit.values.push_back(most);
    };
    for (const Route& route : transport.routes) {
        add_arc(route.source, sources + route.target, route.cost, total + 1);
    }
    for (Index target = 0; target < size_of(transport.room); ++target) {
        add_arc(sources + target, goes_on ? exits + target : sink, 0,
                std::min(transport.room[target], total + 1));
    }
    const Index first_onward = network.arcNum();
    for (const Route& route : transport.onward) {
        add_arc(exits + route.source, far_targets + route.target, route.cost, total + 1);
    }
    for (Index target = 0; target < size_of(transport.far_room); ++target) {
        add_arc(far_targets + target, sink, 0, std::min(transport.far_room[target], total + 1));
    }
    Simplex simplex(network);
    if (!transport.least.empty()) {
        ById least{std::vector<std::int64_t>(transport.routes.size())};
        least.values.insert(least.values.end(), transport.least.begin(), transport.least.end());
        least.values.resize(network.arcNum());
        simplex.lowerMap(least);
    }
    if (simplex.supplyMap(supply).costMap(cost).upperMap(limit).run() != Simplex::OPTIMAL) {
        return std::nullopt;
    }
    Shipment shipment;
    for (Index arc = 0; arc < size_of(transport.routes); ++arc) {
        if (const std::int64_t amount = simplex.flow(Network::arcFromId(arc)); amount > 0) {
            shipment.loads.emplace_back(transport.routes[arc], amount);
            shipment.cost += transport.routes[arc].cost * static_cast<double>(amount);
        }
    }
    for (Index arc = first_onward; const Route& route : transport.onward) {
        shipment.cost += route.cost * static_cast<double>(simplex.flow(Network::arcFromId(arc++)));
    }
    shipment.error = std::min(
        shipment.cost, std::ldexp((goes_on ? 2 : 1) * static_cast<double>(total), -exponent));
    const auto potential = [&](Index node) {
        return static_cast<long double>(simplex.potential(Network::nodeFromId(node)));
    };
    for (Index node = sources; node < exits; ++node) {
        const auto worth = static_cast<double>(potential(sink) - potential(node));
        const bool has_least = !transport.least.empty() && transport.least[node - sources] > 0;
        shipment.prices.push_back(std::ldexp(has_least ? worth : std::max(0.0, worth), -exponent));
    }
    return shipment;
}

/// Marks each source's `count` best routes at these prices. Returns whether any was new.
bool choose_routes(const Transport& transport, std::span<const double> prices, Index count,
                   std::vector<bool>& chosen) {
    bool added = false;
    std::vector<std::pair<double, std::size_t>> own;
    for (std::size_t i = 0; i < transport.routes.size(); ++i) {
        const Route& route = transport.routes[i];
        own.emplace_back(route.cost + prices[route.target], i);
        if (i + 1 == transport.routes.size() || transport.routes[i + 1].source != route.source) {
            const auto end = own.begin() + std::min(count, size_of(own));
            std::ranges::partial_sort(own, end);
            for (const auto& [price, index] : std::span(own.begin(), end)) {
                added = added || !chosen[index];
                chosen[index] = true;
            }
            own.clear();
        }
    }
    return added;
}

}  // namespace

std::vector<Index> Shipment::targets() const {
    std::vector<Index> found(loads.size());
    for (const auto& [route, amount] : loads) {
        found[route.source] = route.target;
    }
    return found;
}

std::optional<Shipment> cheapest_shipment(Transport transport,
                                          const std::optional<Context>& context) {
    while (true) {
        std::optional<Shipment> shipment = run_simplex(transport, context);
        if (!shipment || shipment->error <= 1e-9 * shipment->cost) {
            return shipment;
        }
        // A huge cost, such as one that stands for "forbidden", has made the scale too coarse.
        const auto useless = [&](const Route& route) { return route.cost > shipment->cost; };
        if (std::erase_if(transport.routes, useless) + std::erase_if(transport.onward, useless) ==
            0) {
            return shipment;
        }
    }
}

std::optional<Shipment> cheapest_shipment(const Transport& transport, std::vector<double> prices,
                                          const Context& context) {
    std::vector<bool> chosen(transport.routes.size());
    Index breadth = 3;
    choose_routes(transport, prices, breadth, chosen);
    while (true) {
        Transport sparse{transport.supply, transport.room,   {},
                         transport.least,  transport.onward, transport.far_room};
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            if (chosen[i]) {
                sparse.routes.push_back(transport.routes[i]);
            }
        }
        const bool complete = sparse.routes.size() == chosen.size();
        std::optional<Shipment> shipment = cheapest_shipment(std::move(sparse), context);
        if (complete || (shipment && !choose_routes(transport, shipment->prices, 1, chosen))) {
            return shipment;
        }
        if (shipment) {
            prices = std::move(shipment->prices);
        } else {
            choose_routes(transport, prices, breadth *= 3, chosen);
        }
    }
}

}  // namespace circa::engines::capacitated
