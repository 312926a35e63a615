#include "ucflp/exact/lagrangian/domain.hpp"

namespace circa::ucflp {

Domain Domain::whole(const Model& model) {
    Domain domain{{}, std::vector<bool>(model.arc_count(), true)};
    for (const Facility& facility : model.facilities) {
        domain.facilities.push_back(facility.required ? Choice::open : Choice::free);
    }
    return domain;
}

void Residual::open(const Model& model, Domain& domain, Site facility) {
    domain.facilities[facility] = Choice::open;
    fixed_cost += model.facilities[facility].opening_cost;
    --openings_left;
}

bool Residual::derive(const Model& model, Domain& domain) {
    settled.assign(model.client_count(), -1);
    room.resize(model.facility_count());
    fixed_cost = 0;
    openings_left = model.max_open;
    for (Site facility{0}; facility < model.facility_count(); ++facility) {
        // Subtracting fractions rounds, and the relaxation must err on the generous side.
        room[facility] =
            model.facilities[facility].capacity * (model.whole_demands ? 1 : 1 + 1e-12);
        if (domain.facilities[facility] == Choice::open) {
            open(model, domain, facility);
        }
    }
    Pass outcome = Pass::changed;
    while (outcome == Pass::changed) {
        outcome = pass(model, domain);
    }
    return outcome == Pass::stable;
}

Residual::Pass Residual::pass(const Model& model, Domain& domain) {
    if (openings_left == 0) {
        std::ranges::replace(domain.facilities, Choice::free, Choice::closed);
    }
    clients.clear();
    arcs.clear();
    starts.assign(1, 0);
    demand = 0;
    bool changed = false;
    for (Client client{0}; client < model.client_count(); ++client) {
        if (settled[client] >= 0) {
            continue;
        }
        for (Index index = model.first_arc(client); index < model.first_arc(client + 1); ++index) {
            const Arc& arc = model.arc(index);
            if (domain.arcs[index] && domain.facilities[arc.facility] != Choice::closed &&
                model.demand(client) <= room[arc.facility]) {
                arcs.push_back({arc.cost, arc.facility, index});
            }
        }
        const Index count = size_of(arcs) - starts.back();
        if (count > 1 || model.beyond(client) < infinity) {
            clients.push_back(client);
            starts.push_back(size_of(arcs));
            demand += model.demand(client);
            continue;
        }
        if (count == 0) {
            return Pass::impossible;
        }
        const Site facility = arcs.back().facility;
        settled[client] = facility;
        fixed_cost += arcs.back().cost;
        room[facility] -= model.demand(client);
        if (domain.facilities[facility] == Choice::free) {
            open(model, domain, facility);
        }
        arcs.pop_back();
        changed = true;
    }
    if (openings_left < 0) {
        return Pass::impossible;
    }
    return changed ? Pass::changed : Pass::stable;
}

}  // namespace circa::ucflp
