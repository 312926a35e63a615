#include "capacitated/ascent.hpp"

#include "capacitated/tuning.hpp"

#include <cmath>

namespace circa::engines::capacitated {

Ascent::Ascent(Relaxation& relaxation, Prices start, double step_size, int patience)
    : relaxation_(relaxation),
      residual_(relaxation.residual()),
      sites_(relaxation.model().facility_count()),
      start_(std::move(start)),

      caps_(relaxation.caps()),
      volume_(first_volume(step_size, patience)) {}

Volume Ascent::first_volume(double step_size, int patience) {
    const Model& model = relaxation_.model();
    const double mean_demand = residual_.demand / std::max(1, size_of(residual_.clients));
    Volume::Start start{.prices = {}, .step_size = step_size, .patience = patience};
    for (const Client client : residual_.clients) {
        start.prices.push_back(start_.clients[client]);
        // The prices of large clients must move further.
        start.scales.push_back(step_tuning.base_scale +
                               (mean_demand > 0 ? model.demand(client) / mean_demand : 0));
    }
    const bool priced = relaxation_.prices_the_count();
    std::vector<double> floors(residual_.clients.size(), -infinity);
    floors.push_back(priced && residual_.openings_owed > 0 ? -infinity : 0);
    caps_.push_back(priced ? infinity : 0);
    start.prices.push_back(start_.opening);
    start_.limits.resize(relaxation_.domain().all_cuts().size() +
                         relaxation_.domain().cardinalities.size());
    start.prices.insert(start.prices.end(), start_.limits.begin(), start_.limits.end());
    floors.resize(start.prices.size(), 0);
    caps_.resize(start.prices.size(), infinity);
    start_.rows.resize(model.rows.size());
    for (std::size_t position = 0; position < residual_.clients.size() && model.rows.has_pairs;
         ++position) {
        start.prices[position] -= price_of(usual_terms(position), start_.rows);
    }
    for (Index row = 0; row < model.rows.size(); ++row) {
        start.prices.push_back(start_.rows[row]);
        floors.push_back(0);
        caps_.push_back(residual_.row_matters[row] ? infinity : 0);
    }

    // A site's price must move as far as those of all its clients together.
    double room = 0;
    for (const Facility& facility : model.facilities) {
        room += facility.capacity / sites_;
    }
    const double sites =
        std::min<double>(model.max_open, room > 0 ? 1 + model.total_demand() / room : 1);
    start.scales.resize(start.prices.size(), 1 + size_of(residual_.clients) / std::max(1.0, sites));

    for (const double multiplier : relaxation_.supply().multipliers_of(start_.supply)) {
        start.prices.push_back(multiplier);
        start.scales.push_back(relaxation_.supply().clients_per_multiplier());
        floors.push_back(0);
        caps_.push_back(infinity);
    }

    return {std::bind_front(&Ascent::evaluate, this), plant_item(model.plant_count()), caps_,
            std::move(start), std::move(floors)};
}

/// A row such as "98% are served nearby" has a term on nearly every arc in use. Its price can then
/// rise only if all clients' prices move with it, a slope that the steps do not find. So the volume
/// holds each client's price less that of the terms of its cheapest arc, unless that price has a
/// cap.
std::span<const RowTerm> Ascent::usual_terms(std::size_t position) const {
    const Model& model = relaxation_.model();
    const auto arcs = residual_.arcs_of(static_cast<Index>(position));
    return model.rows.terms(
        arcs.empty() || caps_[position] < infinity ? 0 : model.arc(arcs.front().index).terms);
}

std::vector<double> Ascent::true_prices(std::span<const double> prices) const {
    std::vector<double> all(prices.begin(), prices.end());
    for (std::size_t position = 0;
         position < residual_.clients.size() && relaxation_.model().rows.has_pairs; ++position) {
        all[position] += price_of(usual_terms(position), prices.subspan(first_row()));
    }
    return all;
}

Multipliers Ascent::parts_of(std::span<const double> prices) const {
    return {prices.first(residual_.clients.size()), prices[residual_.clients.size()],
            prices.subspan(first_limit(), start_.limits.size()),
            prices.subspan(first_row(), start_.rows.size()), prices.subspan(first_supply())};
}

Prices Ascent::prices() const {
    const std::vector<double> all = true_prices(volume_.prices());
    const Multipliers best = parts_of(all);
    Prices prices = start_;
    for (std::size_t position = 0; position < residual_.clients.size(); ++position) {
        prices.clients[residual_.clients[position]] = best.clients[position];
    }
    prices.opening =
        relaxation_.prices_the_count() ? best.opening : relaxation_.worth_of_an_opening();
    prices.limits.assign(best.limits.begin(), best.limits.end());
    prices.rows.assign(best.rows.begin(), best.rows.end());
    prices.supply = relaxation_.supply().prices_of(best.supply);
    return prices;
}

/// A client at its cap is served by nobody, so the outside has what the others leave.
double Ascent::arc_share(Index arc) const {
    if (residual_.arcs[arc].facility != relaxation_.model().outside) {
        return volume_.share(2 * sites_ + arc);
    }
    const Index position = relaxation_.owner(arc);
    double left = 1;
    for (Index other = residual_.starts[position]; other < residual_.starts[position + 1];
         ++other) {
        left -= other != arc ? volume_.share(2 * sites_ + other) : 0;
    }
    return std::max(left, 0.0);
}

double Ascent::clients_per_site() const {
    double open = 0;
    for (Index facility = 0; facility < sites_; ++facility) {
        open += facility_share(facility);
    }
    return size_of(residual_.clients) / std::max(1.0, open);
}

/// Returns how many of them the domain leaves free.
Index Ascent::list_sites(std::vector<Index>& chosen) const {
    Index openings = 0;
    for (Index facility = 0; facility < sites_; ++facility) {
        if (relaxation_.is_open(facility)) {
            openings += relaxation_.domain().facilities[facility] == Choice::free ? 1 : 0;
            chosen.push_back(facility);
            const double copies =
                std::min(relaxation_.copies_of(facility), step_tuning.most_counted_copies);
            chosen.insert(chosen.end(), static_cast<std::size_t>(copies), sites_ + facility);
        }
    }
    for (Index plant = 0; plant < relaxation_.model().plant_count(); ++plant) {
        if (relaxation_.supply().is_open(plant)) {
            chosen.push_back(plant_item(plant));
        }
    }
    return openings;
}

double Ascent::evaluate(std::span<const double> prices, std::span<double> subgradient,
                        std::vector<Index>& chosen) {
    const std::size_t clients = residual_.clients.size();
    const bool has_pair_rows = relaxation_.model().rows.has_pairs;
    std::vector<double> shifted;
    if (has_pair_rows) {
        shifted = true_prices(prices);
        prices = shifted;
    }
    const double bound = relaxation_.evaluate(parts_of(prices));
    std::ranges::fill(subgradient, 1);
    const Index openings = list_sites(chosen);
    relaxation_.for_each_service([&](Index arc, double part) {
        subgradient[relaxation_.owner(arc)] -= part;
        if (part > 0.5) {
            chosen.push_back(2 * sites_ + arc);
        }
    });
    measure_limits(openings, prices[clients], subgradient.subspan(clients));
    const std::span<double> of_rows = subgradient.subspan(first_row(), start_.rows.size());
    relaxation_.measure_rows(of_rows);
    for (std::size_t position = 0; position < clients && has_pair_rows; ++position) {
        add_terms(usual_terms(position), subgradient[position], of_rows);
    }
    if (relaxation_.model().supply.exists()) {
        measure_supply(subgradient.subspan(first_supply()));
    }

    if (openings <= residual_.openings_left && !relaxation_.model().splittable) {
        note_solution(prices, subgradient);
    }
    return bound;
}

/// The subgradient of the opening price, and then of the cuts' and the cardinality constraints'.
void Ascent::measure_limits(Index openings, double opening_price,
                            std::span<double> subgradient) const {
    const Index excess = openings - residual_.openings_left;
    const Index lack = std::max(0, residual_.openings_owed) - openings;
    subgradient[0] = 0;
    if (relaxation_.prices_the_count() && opening_price != 0) {
        subgradient[0] = opening_price > 0 ? excess : -lack;
    } else if (relaxation_.prices_the_count()) {
        subgradient[0] = std::max(excess, 0) - std::max(lack, 0);
    }
    measure_cuts(subgradient.subspan(1));
    for (std::size_t i = relaxation_.domain().all_cuts().size();
         const Cardinality& cardinality : relaxation_.domain().cardinalities) {
        subgradient[++i] = cardinality.excess(static_cast<Index>(std::ranges::count_if(
            *cardinality.sites, [&](Index site) { return relaxation_.is_open(site); })));
    }
}

void Ascent::measure_cuts(std::span<double> subgradient) const {
    const std::shared_ptr<const FlowCovers>& cuts = relaxation_.domain().cuts;
    if (!cuts) {
        return;
    }
    std::ranges::transform(cuts->cuts, subgradient.begin(),
                           [](const FlowCover& cut) { return -cut.limit(); });
    for (Index site = 0; site < sites_; ++site) {
        for (Index cut = 0; relaxation_.is_open(site) && cut < size_of(cuts->cuts); ++cut) {
            subgradient[cut] -= cuts->cuts[cut].has_site[site] ? cuts->cuts[cut].rest : 0;
        }
    }
    const auto count = [&](Index cut, double units) { subgradient[cut] += units; };
    relaxation_.for_each_settled_in_cuts(count);
    relaxation_.for_each_service([&](Index arc, double part) {
        const Client client = residual_.clients[relaxation_.owner(arc)];
        cuts->for_each(client, part * relaxation_.model().demand(client),
                       residual_.arcs[arc].facility, count);
    });
}

void Ascent::measure_supply(std::span<double> subgradient) const {
    std::vector<double> loads(sites_);
    relaxation_.for_each_service([&](Index arc, double part) {
        loads[residual_.arcs[arc].facility] +=
            part * relaxation_.model().demand(residual_.clients[relaxation_.owner(arc)]);
    });
    relaxation_.supply().measure(loads, subgradient);
}

void Ascent::note_solution(std::span<const double> prices, std::span<const double> subgradient) {
    const std::vector<Index>& ways_out = relaxation_.ways_out();
    for (std::size_t position = 0; position < residual_.clients.size(); ++position) {
        const bool may_stay_out = !ways_out.empty() && ways_out[position] >= 0 &&
                                  prices[position] >= residual_.arcs[ways_out[position]].cost;
        if (subgradient[position] < 0 || (subgradient[position] > 0 && !may_stay_out)) {
            return;
        }
    }
    Assignment& solution = solution_.emplace(residual_.settled);
    std::ranges::replace(solution, -1, relaxation_.model().outside);
    relaxation_.for_each_service([&](Index arc, double /*part*/) {
        solution[residual_.clients[relaxation_.owner(arc)]] = residual_.arcs[arc].facility;
    });
    solution = relaxation_.model().with_idle(std::move(solution),
                                             [&](Site site) { return relaxation_.is_open(site); });
    solution = relaxation_.model().with_plants(
        std::move(solution), [&](Index plant) { return relaxation_.supply().is_open(plant); });
}

/// Lowering all prices in proportion to the demands changes no packing while every open facility
/// is full, and gains that much on the spare room. Where there is little of it, this slope is too
/// gentle for the steps to find. Prices start that high once dear facilities have been decided.
void Ascent::lower_the_level() {
    steps_to_levelling_ = step_tuning.steps_between_levellings;
    double drop = relaxation_.least_price_of_room();
    for (int tries = 0; tries < step_tuning.levelling_tries && drop > 0; ++tries, drop /= 2) {
        std::vector<double> prices = volume_.prices();
        for (std::size_t position = 0; position < residual_.clients.size(); ++position) {
            prices[position] -= drop * relaxation_.model().demand(residual_.clients[position]);
        }
        if (volume_.jump_to(prices)) {
            return;
        }
    }
}

/// The rise to aim at: a little past the limit, so as to cross it, but not far if that is remote.
double Ascent::aim(double limit) const {
    return std::min(
        step_tuning.overshoot * (limit - bound()) + step_tuning.least_aim * limit,
        step_tuning.farthest_aim * std::abs(bound()) + step_tuning.aim_from_zero * limit);
}

void Ascent::ascend(int steps, double limit, const Context& context) {
    // A better solution brings the target closer, which is no reason for shorter steps.
    if (limit < last_limit_ && last_limit_ < infinity && bound() < limit) {
        volume_.lengthen_steps(aim(last_limit_) / aim(limit));
    }
    last_limit_ = limit;
    for (int step = 0; step < steps && bound() < limit && !context.should_stop(); ++step) {
        if (steps_to_levelling_-- <= 0) {
            lower_the_level();
        }
        relaxation_.allow_loss(std::min(step_tuning.loss_of_gap * (limit - bound()),
                                        step_tuning.loss_of_step * step_size() * aim(limit)));
        if (bound() >= limit || !volume_.step(aim(limit))) {
            return;
        }
    }
}

}  // namespace circa::engines::capacitated
