#include "capacitated/domain.hpp"

namespace circa::engines::capacitated {
namespace {

/// Subtracting fractions rounds, and the relaxation must err on the generous side.
double generosity(const Model& model) {
    return model.whole_demands ? 1 : 1 + 1e-12;
}

}  // namespace

Domain Domain::whole(const Model& model) {
    Domain domain{{}, std::vector<bool>(model.arc_count(), true)};
    const bool soft = model.is_soft();
    for (const Facility& facility : model.facilities) {
        domain.facilities.push_back(facility.required ? Choice::open : Choice::free);
        if (soft) {
            domain.copies.push_back(
                {0, facility.is_soft() ? facility.copies_for(model.total_demand()) : 0});
        }
    }
    domain.facilities.insert(domain.facilities.end(), model.supply.plants.begin(),
                             model.supply.plants.end());
    return domain;
}

void Residual::open(const Model& model, Domain& domain, Site facility) {
    domain.facilities[facility] = Choice::open;
    fixed_cost += model.facilities[facility].opening_cost;
    --openings_left;
    --openings_owed;
}

void Residual::buy_copies(const Model& model, Site facility, double count) {
    room[facility] += count * model.facilities[facility].copy_capacity * generosity(model);
    fixed_cost += count * model.facilities[facility].copy_cost;
}

bool Residual::derive(const Model& model, Domain& domain) {
    settled.assign(model.client_count(), -1);
    for (std::vector<double>* each : {&room, &need, &largest_}) {
        each->resize(model.facility_count());
    }
    fixed_cost = model.offset;
    row_sums.assign(model.rows.size(), 0);
    openings_left = model.max_open;
    openings_owed = model.min_open;
    for (Site facility{0}; facility < model.facility_count(); ++facility) {
        const Facility& site = model.facilities[facility];
        largest_[facility] = room[facility] = site.capacity * generosity(model);
        need[facility] = site.least_load / generosity(model);
        if (domain.facilities[facility] == Choice::open) {
            open(model, domain, facility);
        }
        if (site.is_soft()) {
            buy_copies(model, facility, domain.copies[facility].fewest);
            largest_[facility] +=
                domain.copies[facility].most * site.copy_capacity * generosity(model);
        }
    }
    if (!drop_unsupplied(model, domain)) {
        return false;
    }
    Pass outcome =
        apply_cardinalities(model, domain) == Pass::impossible ? Pass::impossible : Pass::changed;
    while (outcome == Pass::changed) {
        outcome = pass(model, domain);
        outcome = outcome == Pass::stable ? apply_cardinalities(model, domain) : outcome;
        outcome = outcome == Pass::stable ? close_starved(model, domain) : outcome;
        outcome =
            outcome == Pass::stable && !row_sums.empty() ? apply_rows(model, domain) : outcome;
    }
    return outcome == Pass::stable &&
           openings_owed <=
               std::min<std::ptrdiff_t>(
                   openings_left,
                   std::ranges::count(std::span(domain.facilities).first(model.facility_count()),
                                      Choice::free));
}

/// A facility has no room once all plants that reach it are closed. Returns false if such a site
/// has a load already.
bool Residual::drop_unsupplied(const Model& model, const Domain& domain) {
    const auto may_supply = [&](const SupplyNetwork::Link& link) {
        return domain.plants(model)[link.plant] != Choice::closed;
    };
    for (Index place = 0; place < size_of(model.supply.sites); ++place) {
        const auto [site, load] = model.supply.sites[place];
        if (site < 0 || std::ranges::any_of(model.supply.network->links[site], may_supply)) {
            continue;
        }
        if (load > 0) {
            return false;
        }
        if (place < model.facility_count()) {
            room[place] = largest_[place] = 0;
        }
    }
    return true;
}

bool Residual::settle(const Model& model, Domain& domain, Client client, const FreeArc& arc) {
    const Site facility = arc.facility;
    settled[client] = facility;
    fixed_cost += arc.cost;
    add_terms(model.rows.terms(model.arc(arc.index).terms), 1, row_sums);
    for (std::vector<double>* each : {&room, &need, &largest_}) {
        (*each)[facility] -= model.demand(client);
    }
    if (domain.facilities[facility] == Choice::free) {
        open(model, domain, facility);
    }
    if (const Facility& site = model.facilities[facility]; site.is_soft() && room[facility] < 0) {
        Domain::CopyRange& copies = domain.copies[facility];
        const double count = std::ceil(-room[facility] / (site.copy_capacity * generosity(model)));
        buy_copies(model, facility, count);
        room[facility] = std::max(room[facility], 0.0);
        copies = {copies.fewest + count, std::max(copies.most, copies.fewest + count)};
    }
    return largest_[facility] >= 0;
}

Residual::Pass Residual::pass(const Model& model, Domain& domain) {
    if (openings_left == 0) {
        std::ranges::replace(std::span(domain.facilities).first(model.facility_count()),
                             Choice::free, Choice::closed);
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
        const double least_part = model.splittable ? 0 : model.demand(client);
        for (Index index = model.first_arc(client); index < model.first_arc(client + 1); ++index) {
            const Arc& arc = model.arc(index);
            if (domain.arcs[index] && domain.facilities[arc.facility] != Choice::closed &&
                least_part <= largest_[arc.facility]) {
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
        if (count == 0 || !settle(model, domain, client, arcs.back())) {
            return Pass::impossible;
        }
        arcs.pop_back();
        changed = true;
    }
    if (openings_left < 0) {
        return Pass::impossible;
    }
    return changed ? Pass::changed : Pass::stable;
}

/// Decides the free sites of each cardinality constraint that leaves no choice.
Residual::Pass Residual::apply_cardinalities(const Model& model, Domain& domain) {
    Pass outcome = Pass::stable;
    for (const Cardinality& cardinality : domain.cardinalities) {
        const auto excess = cardinality.excess(
            static_cast<Index>(std::ranges::count_if(*cardinality.sites, [&](Index site) {
                const Choice choice = domain.facilities[site];
                return cardinality.is_most ? choice == Choice::open : choice != Choice::closed;
            })));
        if (excess > 0) {
            return Pass::impossible;
        }
        for (const Index site :
             excess == 0 ? std::span(*cardinality.sites) : std::span<const Index>()) {
            if (domain.facilities[site] == Choice::free) {
                domain.facilities[site] = Choice::closed;
                outcome = Pass::changed;
                if (!cardinality.is_most) {
                    open(model, domain, Site(site));
                }
            }
        }
    }
    return outcome;
}

/// Closes the facilities that cannot reach their least load.
Residual::Pass Residual::close_starved(const Model& model, Domain& domain) const {
    if (std::ranges::none_of(need, [](double lack) { return lack > 0; })) {
        return Pass::stable;
    }
    std::vector<double> offered(need.size(), model.is_complete() ? 0 : demand);
    for (Index position = 0; position < size_of(clients); ++position) {
        for (const FreeArc& arc : arcs_of(position)) {
            offered[arc.facility] += model.demand(clients[position]);
        }
    }
    Pass outcome = Pass::stable;
    for (Index facility = 0; facility < model.facility_count(); ++facility) {
        if (need[facility] > std::min(offered[facility], largest_[facility]) &&
            domain.facilities[facility] != Choice::closed) {
            if (domain.facilities[facility] == Choice::open) {
                return Pass::impossible;
            }
            domain.facilities[facility] = Choice::closed;
            outcome = Pass::changed;
        }
    }
    return outcome;
}

}  // namespace circa::engines::capacitated
