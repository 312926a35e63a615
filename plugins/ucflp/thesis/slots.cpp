#include "ucflp/thesis/slots.hpp"

#include "capacitated/transport.hpp"

namespace circa::ucflp {

CostTable cost_table(const FacilityInstance& instance) {
    CostTable costs(instance.client_count(), std::vector<double>(instance.facility_count()));
    for (Index client = 0; client < instance.client_count(); ++client) {
        instance.service_costs(client, 0, costs[client]);
    }
    return costs;
}

double fill_slots(const CostTable& costs, std::span<const ClientType> types, Index type,
                  std::span<const SiteType> slots, std::vector<Index>& assignment,
                  const Context& context) {
    const std::vector<Index>& clients = types[type].clients;
    engines::capacitated::Transport flow{.supply = std::vector<std::int64_t>(clients.size(), 1)};
    std::vector<Index> sites;
    for (Index site = 0; site < size_of(slots); ++site) {
        if (slots[site][type] > 0) {
            for (Index i = 0; i < size_of(clients); ++i) {
                flow.routes.push_back({i, size_of(sites), costs[clients[i]][site]});
            }
            sites.push_back(site);
            flow.room.push_back(slots[site][type]);
        }
    }
    const auto shipment = cheapest_shipment(std::move(flow), context);
    if (!shipment) {
        throw Fault("a type of client has too few slots");
    }
    const std::vector<Index> targets = shipment->targets();
    for (std::size_t i = 0; i < clients.size(); ++i) {
        assignment[clients[i]] = sites[targets[i]];
    }
    return shipment->cost;
}

}  // namespace circa::ucflp
