#include "capacitated/flow_prices.hpp"

#include "capacitated/transport.hpp"
#include "geometry/domain.hpp"

namespace circa::engines::capacitated {
namespace {

/// By facility. Nothing if the demand does not fit, or the host asks for a stop.
std::optional<std::vector<double>> prices_of_room(const Model& model, const Residual& residual,
                                                  const Context& context) {
    const FlowUnit unit(residual.demand);
    Transport transport;
    for (Index site = 0; site < model.facility_count(); ++site) {
        transport.room.push_back(unit.up(std::min(residual.room[site], residual.demand)));
    }
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        const double demand = model.demand(residual.clients[position]);
        transport.supply.push_back(unit.down(demand));
        for (const Residual::FreeArc& arc : residual.arcs_of(position)) {
            if (std::isfinite(arc.cost / demand)) {
                transport.routes.push_back({position, arc.facility, arc.cost / demand});
            }
        }
    }
    try {
        std::optional<Shipment> shipment = cheapest_shipment(std::move(transport), context);
        return shipment ? std::optional(std::move(shipment->prices)) : std::nullopt;
    } catch (const GiveUp&) {
        return std::nullopt;
    }
}

}  // namespace

std::optional<Prices> better_flow_prices(Relaxation& relaxation, const Prices& known,
                                         const Context& context) {
    const Model& model = relaxation.model();
    const Residual& residual = relaxation.residual();
    const auto room = residual.demand > 0 && model.is_complete() && !model.is_soft()
                          ? prices_of_room(model, residual, context)
                          : std::nullopt;
    if (!room) {
        return std::nullopt;
    }
    Prices prices{known.clients};
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        const Client client = residual.clients[position];
        prices.clients[client] = infinity;
        for (const Residual::FreeArc& arc : residual.arcs_of(position)) {
            prices.clients[client] = std::min(
                prices.clients[client], arc.cost + (*room)[arc.facility] * model.demand(client));
        }
    }
    const double before = relaxation.evaluate(known);
    return relaxation.evaluate(prices) > before ? std::optional(std::move(prices)) : std::nullopt;
}

}  // namespace circa::engines::capacitated
