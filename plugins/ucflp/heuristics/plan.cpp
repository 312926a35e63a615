#include "ucflp/heuristics/plan.hpp"

#include "search/checks.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

namespace circa::ucflp {

Plan::Plan(const Model& model)
    : model_(model),
      plain_loads_(!model.is_soft() && !model.has_least_loads() && !model.supply.exists()),
      kept_(model.facility_count()),
      rows_(model.rows),
      terms_(model.client_count()),
      limits_(kept_.size()),
      costs_(model.client_count()),
      members_(model.facility_count()),
      places_(model.client_count()),
      loads_(members_.size()),
      penalties_(members_.size()),
      load_prices_(members_.size()) {}

void Plan::reset(const Assignment& start, const Premises& premises) {
    facility_of_.assign(model_.client_count(), -1);
    std::ranges::for_each(members_, [](auto& members) { members.clear(); });
    std::ranges::fill(loads_, 0);
    open_count_ = 0;
    rows_.clear();
    for (Site site{0}; site < model_.facility_count(); ++site) {
        const bool is_kept =
            model_.facilities[site].required || (!premises.kept.empty() && premises.kept[site]);
        kept_[site] = is_kept ? Kept::always : Kept::no;
        count_site(site, is_kept ? 1 : 0);
    }
    for (const Index site : std::span(start).subspan(model_.client_count())) {
        if (site < model_.facility_count()) {
            hold(Site(site));
        }
    }
    for (Site site{0}; site < size_of(premises.wanted) && model_.has_rules && premises.holds_wanted;
         ++site) {
        if (premises.wanted[site]) {
            hold(site);
        }
    }
    std::vector<Client> waiting;
    for (Client client{0}; client < model_.client_count(); ++client) {
        const Site facility(start[client]);
        if (facility >= 0 && (is_open(facility) || open_count_ < model_.max_open)) {
            place(client, {model_.cost(client, facility), facility});
        } else {
            waiting.push_back(client);
        }
    }
    for (Site site{0}; site < model_.facility_count(); ++site) {
        const Facility& facility = model_.facilities[site];
        limits_[site] = facility.capacity;
        if (facility.is_soft() && is_open(site)) {
            limits_[site] += facility.copy_capacity * (premises.copies.empty()
                                                           ? facility.copies_for(loads_[site])
                                                           : premises.copies[site]);
        }
    }
    std::ranges::stable_sort(waiting, std::greater(),
                             [&](Client client) { return model_.demand(client); });
    placed_ = true;
    std::ranges::for_each(waiting, [&](Client client) { place_greedily(client, premises.wanted); });
}

double Plan::penalty_at(Site facility, double load) const {
    const Facility& site = model_.facilities[facility];
    const double rate = penalties_[facility];
    const double base =
        load_prices_[facility] * load + rate * std::max(0.0, site.least_load - std::max(load, 0.0));
    const double over = std::max(0.0, load - limits_[facility]);
    if (!site.is_soft() || over == 0) {
        return base + rate * over;
    }
    const double full = std::floor(over / site.copy_capacity);
    return base + full * std::min(site.copy_cost, rate * site.copy_capacity) +
           std::min(site.copy_cost, rate * (over - full * site.copy_capacity));
}

/// A soft facility is not, once its penalty is the whole cost of the copies that it needs.
bool Plan::is_overloaded(Site facility) const {
    const Facility& site = model_.facilities[facility];
    const double over = loads_[facility] - limits_[facility];
    if (over <= 0 || !site.is_soft()) {
        return over > 0;
    }
    const double last = over - (std::ceil(over / site.copy_capacity) - 1) * site.copy_capacity;
    return penalties_[facility] * last < site.copy_cost;
}

void Plan::count_site(Site facility, Index change) {
    open_count_ += change;
    rows_.apply({model_.facilities[facility].terms, 1.0 * change});
}

void Plan::hold(Site facility) {
    if (!is_open(facility) && open_count_ < model_.max_open) {
        kept_[facility] = Kept::while_idle;
        count_site(facility, 1);
    }
}

bool Plan::review_idle(Site facility, double least_gain) {
    const bool is_held = kept_[facility] == Kept::while_idle;
    if (!members_[facility].empty() || kept_[facility] == Kept::always) {
        kept_[facility] = is_held ? Kept::no : kept_[facility];
        return false;
    }
    const Facility& site = model_.facilities[facility];
    const double sign = is_held ? -1 : 1;
    const bool is_allowed = is_held ? open_count_ > model_.min_open : open_count_ < model_.max_open;
    if (!is_allowed ||
        sign * (site.opening_cost + penalty(facility, 0)) + rows_.rise({{site.terms, sign}}) >=
            -least_gain) {
        return false;
    }
    kept_[facility] = is_held ? Kept::no : Kept::while_idle;
    count_site(facility, is_held ? -1 : 1);
    return true;
}

double Plan::row_rise(Client client, Site to) const {
    return rows_.rise({{terms_[client], -1},
                       {model_.terms_of(client, to)},
                       {is_last_client(client) ? model_.facilities[site_of(client)].terms : 0, -1},
                       {is_open(to) ? 0 : model_.facilities[to].terms}});
}

void Plan::place(Client client, const Arc& arc) {
    if (!is_open(arc.facility)) {
        count_site(arc.facility, 1);
    }
    if (model_.rows.has_pairs) {
        terms_[client] = model_.terms_of(client, arc.facility);
        rows_.apply({terms_[client]});
    }
    facility_of_[client] = arc.facility;
    costs_[client] = arc.cost;
    places_[client] = size_of(members_[arc.facility]);
    members_[arc.facility].push_back(client);
    loads_[arc.facility] += model_.demand(client);
}

void Plan::place_greedily(Client client, const std::vector<bool>& wanted) {
    const Arc* best = nullptr;
    double least = infinity;
    for (const Arc& arc : model_.arcs(client)) {
        if (arc.cost >= least && !rows_.exist()) {
            break;
        }
        const bool paid = is_open(arc.facility) || (!wanted.empty() && wanted[arc.facility]);
        const double cost =
            arc.cost + penalty_change(arc.facility, model_.demand(client)) +
            (paid ? 0 : model_.facilities[arc.facility].opening_cost) +
            (rows_.exist()
                 ? rows_.rise({{arc.terms},
                               {is_open(arc.facility) ? 0 : model_.facilities[arc.facility].terms}})
                 : 0);
        if (cost < least && (is_open(arc.facility) || open_count_ < model_.max_open)) {
            best = &arc;
            least = cost;
        }
    }
    if (best != nullptr) {
        place(client, *best);
    } else {
        placed_ = false;
    }
}

double Plan::relief(Client client) const {
    const Site from = site_of(client);
    return is_last_client(client) ? model_.facilities[from].opening_cost + penalty(from)
                                  : -penalty_change(from, -model_.demand(client));
}

double Plan::shift_gain(Client client, const Arc& arc) const {
    const double gain = relief(client) + costs_[client] - arc.cost -
                        penalty_change(arc.facility, model_.demand(client)) -
                        (rows_.exist() ? row_rise(client, arc.facility) : 0);
    if (is_open(arc.facility)) {
        return is_last_client(client) && !may_close(site_of(client)) ? -infinity : gain;
    }
    return is_last_client(client) || open_count_ < model_.max_open
               ? gain - model_.facilities[arc.facility].opening_cost
               : -infinity;
}

void Plan::shift(Client client, const Arc& arc) {
    const Site from = site_of(client);
    const Client last = members_[from].back();
    members_[from][places_[client]] = last;
    places_[last] = places_[client];
    members_[from].pop_back();
    loads_[from] = members_[from].empty() ? 0 : loads_[from] - model_.demand(client);
    if (model_.rows.has_pairs) {
        rows_.apply({terms_[client], -1});
    }
    if (!is_open(from)) {
        count_site(from, -1);
        limits_[from] = model_.facilities[from].capacity;
    }
    place(client, arc);
}

double Plan::swap_gain(Client client, const Arc& arc, Client other, double to_beat) const {
    const Site from = site_of(client);
    const double change = model_.demand(other) - model_.demand(client);
    double before_return = costs_[client] + costs_[other] - arc.cost -
                           penalty_change(from, change) - penalty_change(arc.facility, -change);
    if (model_.rows.has_pairs) {
        before_return -= rows_.rise({{terms_[client], -1},
                                     {terms_[other], -1},
                                     {model_.terms_of(client, arc.facility)},
                                     {model_.terms_of(other, from)}});
    }
    // Looking up the last cost is the slow part on a large model.
    return before_return > to_beat ? before_return - model_.cost(other, from) : before_return;
}

void Plan::swap(Client client, const Arc& arc, Client other) {
    const Site from = site_of(client);
    const double limit = limits_[from];  // It may be empty in between.
    shift(client, arc);
    shift(other, {model_.cost(other, from), from});
    limits_[from] = limit;
}

void Plan::make_move(Client client, const Arc& arc, std::optional<Client> partner,
                     [[maybe_unused]] double gain) {
    const Site from = site_of(client);
    const auto cost_of_both = [&] {
        return recounted_cost(from) + recounted_cost(arc.facility) + rows_.total();
    };
    [[maybe_unused]] const double before = engines::checks_enabled ? cost_of_both() : 0;
    if (partner) {
        swap(client, arc, *partner);
    } else {
        shift(client, arc);
    }
    // A penalty magnifies the rounding of a load.
    [[maybe_unused]] const auto magnitude = [&](Site site) {
        return std::abs(model_.facilities[site].opening_cost) +
               std::accumulate(rows_.rates.begin(), rows_.rates.end(), 0.0) +
               (penalties_[site] + load_prices_[site]) *
                   (limits_[site] + loads_[site] + model_.facilities[site].least_load +
                    model_.demand(client));
    };
    assert(engines::agrees(
        before - gain, cost_of_both(),
        std::abs(before) + std::abs(gain) + magnitude(from) + magnitude(arc.facility)));
}

double Plan::recounted_load(Site facility) const {
    double load = 0;
    for (const Client client : members_[facility]) {
        load += model_.demand(client);
    }
    return load;
}

/// The facility's part of penalised_cost().
double Plan::recounted_cost(Site facility) const {
    const Facility& site = model_.facilities[facility];
    double cost = is_open(facility) ? site.opening_cost : 0;
    for (const Client client : members_[facility]) {
        cost += costs_[client];
    }
    return cost + (is_open(facility) ? penalty_at(facility, recounted_load(facility)) : 0);
}

double Plan::plain_cost() const {
    double total = std::accumulate(costs_.begin(), costs_.end(), model_.offset);
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        total += is_open(facility) ? model_.facilities[facility].opening_cost : 0;
    }
    return total;
}

double Plan::penalised_cost() const {
    double total = 0;
    for (Site facility{0}; facility < model_.facility_count(); ++facility) {
        total += recounted_cost(facility);
    }
    return total;
}

bool Plan::is_consistent() const {
    double all_demand = 0;
    for (Client client{0}; client < model_.client_count(); ++client) {
        const Site site = site_of(client);
        all_demand += model_.demand(client);
        if (site >= 0 && (members_[site][places_[client]] != client ||
                          costs_[client] != model_.cost(client, site))) {
            return false;
        }
    }
    Index open = 0;
    for (Site site{0}; site < model_.facility_count(); ++site) {
        open += is_open(site) ? 1 : 0;
        if (!engines::agrees(loads_[site], recounted_load(site), all_demand)) {
            return false;
        }
    }
    return open == open_count_;
}

}  // namespace circa::ucflp
