#include "capacitated/model.hpp"

#include "search/threshold.hpp"

namespace circa::engines::capacitated {

void Model::add_client(double demand, std::span<const Arc> arcs, double beyond) {
    demands_.push_back(demand);
    total_demand_ += demand;
    beyond_.push_back(beyond);
    complete_ = complete_ && beyond == infinity;
    const auto first = arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
    if (!std::ranges::is_sorted(arcs, cheaper)) {
        std::sort(first, arcs_.end(), cheaper);
    }
    starts_.push_back(arc_count());
}

void Model::index_pairs() {
    constexpr Threshold most_pairs{"indexed_pairs", 4'000'000};
    if (most_pairs.is_passed_by(facilities.size() * demands_.size())) {
        return;
    }
    pairs_.assign(facilities.size() * demands_.size(), infinity);
    pair_terms_.assign(rows.has_pairs ? pairs_.size() : 0, 0);
    for (Index client = 0; client < client_count(); ++client) {
        for (const Arc& arc : arcs(client)) {
            pairs_[client * facilities.size() + arc.facility] = arc.cost;
            if (rows.has_pairs) {
                pair_terms_[client * facilities.size() + arc.facility] = arc.terms;
            }
        }
    }
}

double Model::search_cost(Client client, Site facility) const {
    const std::span<const Arc> own = arcs(client);
    const auto found = std::ranges::find(own, facility, &Arc::facility);
    return found != own.end() ? found->cost : infinity;
}

Index Model::terms_of(Client client, Site facility) const {
    if (!pair_terms_.empty()) {
        return pair_terms_[client * facilities.size() + facility];
    }
    const std::span<const Arc> own = rows.has_pairs ? arcs(client) : std::span<const Arc>();
    const auto found = std::ranges::find(own, facility, &Arc::facility);
    return found != own.end() ? found->terms : 0;
}

std::vector<double> Model::row_excess(const Assignment& assignment) const {
    std::vector<double> sums(rows.size());
    if (sums.empty()) {
        return sums;
    }
    const std::vector<bool> open = open_sites(assignment);
    for (Index site = 0; site < facility_count(); ++site) {
        add_terms(rows.terms(facilities[site].terms), open[site] ? 1 : 0, sums);
    }
    for (Client client{0}; client < client_count() && rows.has_pairs; ++client) {
        add_terms(rows.terms(terms_of(client, Site(assignment[client]))), 1, sums);
    }
    std::ranges::transform(sums, rows.limits, sums.begin(), std::minus());
    return sums;
}

Assignment Model::with_idle(Assignment assignment, const std::function<bool(Site)>& is_open) const {
    if (has_rules) {
        assignment.resize(client_count());
        const std::vector<bool> used = open_in(facilities, assignment, 0);
        for (Site site{0}; site < facility_count(); ++site) {
            if (!used[site] && is_open(site)) {
                assignment.push_back(site);
            }
        }
    }
    return assignment;
}

Assignment Model::with_plants(Assignment assignment,
                              const std::function<bool(Index)>& is_open) const {
    if (supply.exists()) {
        std::erase_if(assignment, [&](Index number) { return number >= facility_count(); });
        for (Index plant = 0; plant < plant_count(); ++plant) {
            if (is_open(plant)) {
                assignment.push_back(facility_count() + plant);
            }
        }
    }
    return assignment;
}

std::optional<SupplyNetwork::Supplies> Model::supplies_of(const Assignment& assignment,
                                                          double slack) const {
    std::vector<long double> own(facilities.size());
    for (Index client = 0; client < client_count(); ++client) {
        own[assignment[client]] += demands_[client];
    }
    std::vector<SupplyNetwork::Load> loads = supply.sites;
    for (Index site = 0; site < facility_count(); ++site) {
        loads[site].amount += static_cast<double>(supply.unit * own[site]);
    }
    return supply.network->supply(loads, plants_among(assignment, facility_count()), slack);
}

std::vector<std::vector<Model::Customer>> Model::customers() const {
    std::vector<std::vector<Customer>> customers(facilities.size());
    for (Client client{0}; client < client_count(); ++client) {
        for (const Arc& arc : arcs(client)) {
            customers[arc.facility].push_back({client, arc.cost});
        }
    }
    return customers;
}

double Model::total_cost(const Assignment& assignment) const {
    long double service = 0;
    for (Index client = 0; client < client_count(); ++client) {
        service += cost(Client(client), Site(assignment[client]));
    }
    const bool breaks_a_row =
        std::ranges::any_of(row_excess(assignment), [](double excess) { return excess > 0; });
    // The offset can cancel the opening costs, but for their rounding.
    const double cost = breaks_a_row ? infinity
                                     : std::max(0.0, offset + opening_cost(assignment)) +
                                           static_cast<double>(service);
    if (!supply.exists() || cost == infinity) {
        return cost;
    }
    const std::optional<SupplyNetwork::Supplies> supplies = supplies_of(assignment);
    return supplies ? cost + supplies->cost : infinity;
}

/// Infinite if a load or the count of sites breaks a rule. It sums as the host does, so that both
/// agree on a load at the very limit.
double Model::opening_cost(const Assignment& assignment) const {
    std::vector<long double> loads(facilities.size());
    for (Index client = 0; client < client_count(); ++client) {
        loads[assignment[client]] += demands_[client];
    }
    const std::vector<bool> open = open_sites(assignment);
    double opening = 0;
    Index count = 0;
    for (Index site = 0; site < facility_count(); ++site) {
        const Facility& facility = facilities[site];
        const auto load = static_cast<double>(loads[site]);
        if (open[site] && (!facility.holds(load) || load < facility.least_load)) {
            return infinity;
        }
        if (open[site]) {
            opening += facility.opening_cost + facility.copies_for(load) * facility.copy_cost;
            ++count;
        }
    }
    return count >= min_open && count <= max_open ? opening : infinity;
}

double Model::ceiling() const {
    double total = offset;
    double dearest_room = 0;
    for (const Facility& facility : facilities) {
        total += std::max(0.0, facility.opening_cost) + facility.copy_cost;
        dearest_room = std::max(
            dearest_room, facility.is_soft() ? facility.copy_cost / facility.copy_capacity : 0);
    }
    total += dearest_room * total_demand_;
    if (supply.exists()) {
        double demand = supply.unit * total_demand_;
        std::ranges::for_each(supply.sites,
                              [&](const SupplyNetwork::Load& load) { demand += load.amount; });
        total += supply.network->ceiling(demand);
    }
    for (Index client = 0; client < client_count(); ++client) {
        total += arcs(client).empty() ? 0 : arcs(client).back().cost;
    }
    // Whole costs are compared with a margin of 1. Others may be in any unit, however small.
    return 1.01 * total + (whole_costs || total == 0 ? 2 : 0);
}

Model Model::without_clients() const {
    Model model;
    model.facilities = facilities;
    model.min_open = min_open;
    model.max_open = max_open;
    model.outside = outside;
    model.splittable = splittable;
    model.whole_demands = whole_demands;
    model.whole_costs = whole_costs;
    model.is_shortlist = is_shortlist;
    model.has_rules = has_rules;
    model.rows = rows;
    model.supply = supply;
    model.offset = offset;
    return model;
}

}  // namespace circa::engines::capacitated
