#include "capacitated/bottleneck.hpp"

#include "capacitated/pairs.hpp"
#include "capacitated/transport.hpp"
#include "geometry/domain.hpp"
#include "search/threshold.hpp"

#include <numeric>

namespace circa::engines::capacitated {
namespace {

/// A few seconds of the simplex.
constexpr Threshold most_bottleneck_routes{"bottleneck_routes", 3'000'000};

/// Service is free, and a last target takes what does not fit, at a cost.
std::optional<Transport> overflow_problem(const Task& task, const Context& context) {
    const double total = std::accumulate(task.demand.begin(), task.demand.end(), 0.0);
    const FlowUnit unit(total);
    const Index overflow = task.given.facility_count();
    Transport transport;
    for (Index site = 0; site < overflow; ++site) {
        transport.room.push_back(unit.up(task.facilities[site].capacity));
    }
    transport.room.push_back(unit.up(2 * total));
    std::vector<double> costs(overflow);
    for (Index client = 0; client < task.client_count(); ++client) {
        if (most_bottleneck_routes.is_passed_by(transport.routes.size()) ||
            stops_after(client, task, context)) {
            return std::nullopt;
        }
        const bool counts = task.unserved_cost(client) == infinity;
        transport.supply.push_back(counts ? unit.down(task.demand[client]) : 0);
        task.given.service_costs(client, 0, costs);
        for (Index site = 0; site < overflow && counts; ++site) {
            if (costs[site] < infinity &&
                (task.splittable || task.facilities[site].holds(task.demand[client]))) {
                transport.routes.push_back({client, site, 0});
            }
        }
        transport.routes.push_back({client, overflow, 1});
    }
    return transport;
}

/// From a client that overflows: its sites, which are full, the clients in those, and so on.
Bottleneck bottleneck_of(Index first, const Task& task, const Transport& transport,
                         const Shipment& shipment) {
    std::vector<std::vector<Index>> users(transport.room.size());
    for (const auto& [route, amount] : shipment.loads) {
        users[route.target].push_back(route.source);
    }
    Bottleneck bottleneck{{first}};
    std::vector<bool> has_client(task.client_count());
    std::vector<bool> has_site(transport.room.size());
    has_client[first] = has_site[has_site.size() - 1] = true;
    for (std::size_t next = 0; next < bottleneck.clients.size(); ++next) {
        const Index client = bottleneck.clients[next];
        bottleneck.demand += task.demand[client];
        for (const Route& route :
             std::ranges::equal_range(transport.routes, client, {}, &Route::source)) {
            if (has_site[route.target]) {
                continue;
            }
            has_site[route.target] = true;
            bottleneck.sites.push_back(route.target);
            bottleneck.room += task.overload * task.capacity[route.target];
            for (const Index other : users[route.target]) {
                if (!has_client[other]) {
                    bottleneck.clients.push_back(other);
                }
                has_client[other] = true;
            }
        }
    }
    std::ranges::sort(bottleneck.clients);
    std::ranges::sort(bottleneck.sites);
    return bottleneck;
}

}  // namespace

std::optional<Bottleneck> find_bottleneck(const Task& task, const Context& context) {
    const std::optional<Transport> transport = overflow_problem(task, context);
    std::optional<Shipment> shipment;
    try {
        shipment = transport ? cheapest_shipment(*transport, context) : std::nullopt;
    } catch (const GiveUp&) {
        return std::nullopt;
    }
    if (!transport || !shipment) {
        return std::nullopt;
    }
    constexpr int most_tries = 20;  // Of several bottlenecks, the smallest is the easiest to grasp.
    std::optional<Bottleneck> smallest;
    for (int tries = 0; const auto& [route, amount] : shipment->loads) {
        if (route.cost > 0 && ++tries <= most_tries) {
            Bottleneck bottleneck = bottleneck_of(route.source, task, *transport, *shipment);
            // The claim rests on these sums alone, with a margin for their rounding.
            constexpr double rounding = 1e-10;
            if (bottleneck.demand > bottleneck.room * (1 + rounding) &&
                (!smallest || bottleneck.clients.size() < smallest->clients.size())) {
                smallest = std::move(bottleneck);
            }
        }
    }
    return smallest;
}

}  // namespace circa::engines::capacitated
