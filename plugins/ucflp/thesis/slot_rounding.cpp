#include "ucflp/thesis/slot_rounding.hpp"

#include "capacitated/transport.hpp"

namespace circa::ucflp {

Assignment round_to_single_source(const Model& model, SplitAssignment split,
                                  const Context& context) {
    // Each facility pours its shares into slots of size 1, the largest demand first. So whoever
    // gets a slot needs no more than the slot before it held.
    std::ranges::sort(split, {}, [&](const Portion& share) {
        return std::tuple(share.facility, -model.demand(share.client), share.client);
    });
    Transport matching{.supply = std::vector<std::int64_t>(model.client_count(), 1)};
    std::vector<Index> slot_owner;
    double fill = 0;
    for (const Portion& share : split) {
        const auto join_last_slot = [&] {
            matching.routes.push_back(
                {share.client, size_of(slot_owner) - 1, model.cost(share.client, share.facility)});
        };
        if (slot_owner.empty() || slot_owner.back() != share.facility || fill >= 1) {
            slot_owner.push_back(share.facility);
            fill = 0;
        }
        join_last_slot();
        fill += share.fraction;
        if (fill > 1 + 1e-9) {  // Less is rounding, and must not earn the facility another client.
            slot_owner.push_back(share.facility);
            fill -= 1;
            join_last_slot();
        }
    }
    matching.room.assign(slot_owner.size(), 1);
    const std::optional<Shipment> matched = cheapest_shipment(std::move(matching), context);
    if (!matched) {
        throw Fault("the shares of a client do not add up to 1");
    }
    Assignment assignment = matched->targets();
    std::ranges::transform(assignment, assignment.begin(),
                           [&](Index slot) { return slot_owner[slot]; });
    return assignment;
}

}  // namespace circa::ucflp
