#include "capacitated/relaxation.hpp"

#include "capacitated/tuning.hpp"
#include "search/parallel.hpp"

#include <cmath>

namespace circa::engines::capacitated {

Relaxation::Relaxation(const Model& model)
    : model_(model),
      has_least_loads_(model.has_least_loads()),
      items_(model.facility_count()),
      packings_(items_.size()),
      packed_(items_.size()),
      last_open_(items_.size()) {}

bool Relaxation::restrict_to(Domain domain) {
    domain_ = std::move(domain);
    domain_.arcs.resize(model_.arc_count(), true);
    work_ += 5.0 * model_.arc_count();
    if (!residual_.derive(model_, domain_) ||
        (model_.supply.exists() && !supply_.restrict_to(domain_, residual_))) {
        return false;
    }
    index_arcs();
    choose_rule();
    return true;
}

void Relaxation::index_arcs() {
    owners_.resize(residual_.arcs.size());
    caps_.resize(residual_.clients.size());
    for (Index position = 0; position < size_of(caps_); ++position) {
        std::fill(owners_.begin() + residual_.starts[position],
                  owners_.begin() + residual_.starts[position + 1], position);
        caps_[position] = model_.beyond(residual_.clients[position]);
    }
    last_helpful_.assign(caps_.size(), -1);
    for (Index arc = 0; arc < size_of(owners_) && model_.rows.has_pairs; ++arc) {
        if (helps_a_row(model_.rows.terms(model_.arc(residual_.arcs[arc].index).terms))) {
            last_helpful_[owners_[arc]] = arc;
        }
    }
    if (model_.outside < 0 && !has_least_loads_) {
        return;
    }
    ways_out_.assign(model_.outside >= 0 ? caps_.size() : 0, -1);
    arcs_into_.resize(items_.size());
    std::ranges::for_each(arcs_into_, [](std::vector<Index>& arcs) { arcs.clear(); });
    for (Index arc = 0; arc < size_of(owners_); ++arc) {
        const Residual::FreeArc& free = residual_.arcs[arc];
        if (free.facility == model_.outside) {
            ways_out_[owners_[arc]] = arc;
            caps_[owners_[arc]] = std::min(caps_[owners_[arc]], free.cost);
        } else if (residual_.need[free.facility] > 0) {
            arcs_into_[free.facility].push_back(arc);
        }
    }
}

/// The count alone decides where any facilities of an allowed count have enough room, as with equal
/// capacities; and where the outside has room for all. Soft facilities pay for room by the copy.
void Relaxation::choose_rule() {
    Index free = 0;
    double smallest = infinity;
    open_room_ = largest_room_ = 0;
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        const double room = residual_.room[facility];
        open_room_ +=
            domain_.facilities[facility] == Choice::open && facility != model_.outside ? room : 0;
        if (domain_.facilities[facility] == Choice::free) {
            ++free;
            smallest = std::min(smallest, room);
            largest_room_ = std::max(largest_room_, room);
        }
    }
    const bool soft = !domain_.copies.empty();
    if (model_.outside >= 0 && !soft) {
        open_room_ = infinity;
    }
    const double needed = residual_.demand - open_room_;
    const bool any_will_do =
        needed <= 0 ||
        (!soft && smallest > 0 && smallest * std::ceil(needed / largest_room_) >= needed);
    rule_ = Rule::room;
    if (residual_.openings_left < free || residual_.openings_owed > 0) {
        rule_ = any_will_do ? Rule::count : Rule::priced_count;
    }
}

double Relaxation::profit_of(Index arc) const {
    const Residual::FreeArc& free = residual_.arcs[arc];
    const Client client = residual_.clients[owners_[arc]];
    double profit = prices_[owners_[arc]] - (model_.rows.has_pairs || model_.supply.exists()
                                                 ? priced_cost(free, model_.demand(client))
                                                 : free.cost);
    if (domain_.cuts) {
        domain_.cuts->for_each(
            client, model_.demand(client), residual_.arcs[arc].facility,
            [&](Index cut, double units) { profit -= limit_prices_[cut] * units; });
    }
    return profit;
}

/// Only arcs cheaper than their client's price earn anything, and those come first. So may those
/// that help a side row.
void Relaxation::collect_items(std::span<const double> prices) {
    for (std::vector<Item>& items : items_) {
        items.clear();
    }
    prices_.assign(prices.begin(), prices.end());
    filler_ = -infinity;
    double paid = 0;
    double magnitude = residual_.fixed_cost;
    for (Index position = 0; position < size_of(residual_.clients); ++position) {
        const Client client = residual_.clients[position];
        const double price = prices[position];
        const double demand = model_.demand(client);
        const bool has_surcharges =
            model_.rows.has_pairs || (domain_.cuts && !domain_.cuts->of_client[client].empty());
        paid += price;
        magnitude += std::abs(price);
        for (Index arc = residual_.starts[position];
             arc < residual_.starts[position + 1] &&
             (residual_.arcs[arc].cost < price || arc <= last_helpful_[position]);
             ++arc) {
            if (const double profit =
                    has_surcharges ? profit_of(arc)
                                   : price - residual_.arcs[arc].cost -
                                         demand * supply_.load_price(residual_.arcs[arc].facility);
                profit > 0) {
                items_[residual_.arcs[arc].facility].push_back({profit, demand, arc});
            }
        }
        if (has_least_loads_ && demand > 0) {
            filler_ = std::max(filler_, (price - model_.beyond(client)) / demand);
        }
    }
    const double for_count =
        opening_price_ *
        (opening_price_ > 0 ? residual_.openings_left : std::max(0, residual_.openings_owed));
    constant_ = residual_.fixed_cost + supply_.value() + paid - for_count -
                1e-12 * (magnitude + std::abs(for_count));
    work_ += 20.0 * size_of(residual_.clients);
}

void Relaxation::price_limits() {
    surcharges_.assign(items_.size(), 0);
    auto price = limit_prices_.begin();
    for (const FlowCover& cut : domain_.all_cuts()) {
        // The cut's own numbers are rounded.
        constant_ -= *price * (cut.limit() + 1e-12 * size_of(items_));
        for (Index site = 0; site < size_of(items_) && *price > 0; ++site) {
            surcharges_[site] -= cut.has_site[site] ? *price * cut.rest : 0;
        }
        ++price;
    }
    for_each_settled_in_cuts(
        [&](Index cut, double units) { constant_ += limit_prices_[cut] * units; });
    for (const Cardinality& cardinality : domain_.cardinalities) {
        const double each = cardinality.is_most ? *price : -*price;
        constant_ -= (each + 1e-12 * *price) * cardinality.count;
        std::ranges::for_each(*cardinality.sites, [&](Index site) { surcharges_[site] += each; });
        ++price;
    }
}

/// Bounds the facility's profit in one pass: by all its items, or at its last price of room.
void Relaxation::estimate(Index facility) {
    const double room = residual_.room[facility];
    const double price = std::max(0.0, packings_[facility].price);
    double profit = 0;
    double weight = 0;
    double priced = price * room;
    for (const Item& item : items_[facility]) {
        profit += item.profit;
        weight += item.weight;
        priced += std::max(0.0, item.profit - price * item.weight);
    }
    work_ += 10 + 8.0 * size_of(items_[facility]);
    const Index count = size_of(items_[facility]);
    packings_[facility] = priced < profit && weight > room ? Packing{priced, count, priced, price}
                                                           : Packing{profit, count, profit, 0};
    packed_[facility] = weight <= room && weight >= residual_.need[facility] ? 1 : 0;
    const bool is_free = domain_.facilities[facility] == Choice::free;
    offers_.add(domain_.facilities[facility],
                (is_free ? model_.facilities[facility].opening_cost + opening_price_ : 0) +
                    surcharges_[facility] - packings_[facility].bound,
                facility != model_.outside ? room : 0);
}

Window Relaxation::window_of(Index facility) const {
    return {residual_.room[facility], residual_.need[facility], filler_};
}

Copies Relaxation::copies_on_offer(Index facility) const {
    const Facility& site = model_.facilities[facility];
    if (!site.is_soft()) {
        return {};
    }
    const auto [fewest, most] = domain_.copies[facility];
    return {most - fewest,
            model_.whole_demands ? site.copy_capacity : largest_load(site.copy_capacity),
            site.copy_cost, model_.whole_demands};
}

Packing Relaxation::pack_within(Index facility, const Window& window, Knapsack& knapsack) {
    const double tolerance = loss_ / (open_count_ + 1);
    if (model_.facilities[facility].is_soft()) {
        return pack_softly(knapsack, items_[facility], window, copies_on_offer(facility),
                           tolerance);
    }
    return model_.splittable ? knapsack.relax(items_[facility], window)
                             : knapsack.solve(items_[facility], window, tolerance);
}

/// If the items that earn something fall short of the least load, those that lose join them.
void Relaxation::pack(Index facility, Knapsack& knapsack) {
    std::vector<Item>& items = items_[facility];
    const Window window = window_of(facility);
    Packing packing = pack_within(facility, {window.most}, knapsack);
    double lack = window.least;
    for (Index i = 0; i < packing.count && lack > 0; ++i) {
        lack -= items[i].weight;
    }
    if (lack > 0 && packing.part == 0) {
        for (const Index arc : arcs_into_[facility]) {
            const double profit = profit_of(arc);
            const double weight = model_.demand(residual_.clients[owners_[arc]]);
            if (profit <= 0 && weight > 0 && profit > filler_ * weight) {
                items.push_back({profit, weight, arc});
            }
        }
        packing = pack_within(facility, window, knapsack);
    }
    offers_.values[facility] += packings_[facility].bound - packing.bound;
    offers_.room[facility] += packing.copies * copies_on_offer(facility).capacity;
    packings_[facility] = packing;
    packed_[facility] = 1;
}

void Relaxation::pack_all(const std::vector<Index>& facilities) {
    std::size_t items = 0;
    for (const Index facility : facilities) {
        items += items_[facility].size();
    }
    if (items < 2 * knapsack_tuning.items_per_part) {
        std::ranges::for_each(facilities, [&](Index facility) { pack(facility, knapsack_); });
        return;
    }
    const auto parts = static_cast<Index>(items / knapsack_tuning.items_per_part);
    std::vector<Knapsack> knapsacks(std::min(parts, size_of(facilities)));
    for_each_index(size_of(knapsacks), [&](Index part) {
        for (Index i = part; i < size_of(facilities); i += size_of(knapsacks)) {
            pack(facilities[i], knapsacks[part]);
        }
    });
    std::ranges::for_each(knapsacks, [&](const Knapsack& knapsack) { work_ += knapsack.work; });
}

double Relaxation::choose(Opening& opening) const {
    if (rule_ != Rule::count) {
        return opening.choose_by_room(offers_, residual_.demand + spare_,
                                      model_.whole_demands && domain_.copies.empty(), loss_ / 2);
    }
    const double needed =
        residual_.demand * (model_.whole_demands ? 1 : 1 - 1e-11) + spare_ - open_room_;
    const double for_room =
        needed > 0 ? std::min<double>(std::ceil(needed / largest_room_), size_of(items_) + 1) : 0;
    return opening.choose_by_count(offers_,
                                   std::max(residual_.openings_owed, static_cast<Index>(for_room)),
                                   residual_.openings_left);
}

double Relaxation::evaluate(const Prices& prices) {
    std::vector<double> capped(caps_.size());
    std::ranges::transform(
        residual_.clients, caps_, capped.begin(),
        [&](Client client, double cap) { return std::min(prices.clients[client], cap); });
    return evaluate(Multipliers{capped, prices.opening, prices.limits, prices.rows,
                                supply_.multipliers_of(prices.supply)});
}

/// Most facilities stay closed even at their estimates, so a knapsack is solved only for those
/// that open, or did so lately.
double Relaxation::evaluate(const Multipliers& prices) {
    row_prices_.assign(model_.rows.size(), 0);
    for (Index row = 0; row < size_of(prices.rows); ++row) {
        row_prices_[row] = residual_.row_matters[row] ? prices.rows[row] : 0;
    }
    opening_price_ = prices_the_count() ? prices.opening : 0;
    limit_prices_.assign(prices.limits.begin(), prices.limits.end());
    limit_prices_.resize(domain_.all_cuts().size() + domain_.cardinalities.size());
    if (model_.supply.exists()) {
        supply_.evaluate(prices.supply, loss_ / 2);
    }
    collect_items(prices.clients);
    price_limits();
    price_rows();
    ++evaluations_;
    batch_.clear();
    offers_.resize(0);
    dear_ways_out_.clear();
    lot_owners_.clear();
    const bool offers_copies = rule_ != Rule::count && !domain_.copies.empty();
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        estimate(facility);
        const bool likely =
            evaluations_ - last_open_[facility] < knapsack_tuning.recent_evaluations ||
            offers_.values[facility] < opening_.level_for(residual_.room[facility]);
        if (packed_[facility] == 0 && (likely || offers_copies) &&
            domain_.facilities[facility] != Choice::closed) {
            batch_.push_back(facility);
        }
    }
    pack_all(batch_);
    if (rule_ != Rule::count) {
        offer_other_room();
    }
    while (true) {
        batch_.clear();
        const double total = choose(opening_);
        open_count_ = 0;
        for (Index facility = 0; facility < model_.facility_count(); ++facility) {
            last_open_[facility] = is_open(facility) ? evaluations_ : last_open_[facility];
            open_count_ += is_open(facility) ? 1 : 0;
            if (is_open(facility) && packed_[facility] == 0) {
                batch_.push_back(facility);
            }
        }
        if (batch_.empty() || total == infinity) {
            serve_with_bought_copies();
            return constant_ + total;
        }
        pack_all(batch_);
    }
}

double Relaxation::least_price_of_room() const {
    double least = infinity;
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        if (is_open(facility) && facility != model_.outside && !items_[facility].empty()) {
            least = std::min(least, packings_[facility].price);
        }
    }
    return least < infinity ? least : 0;
}

double Relaxation::worth_of_an_opening() const {
    const double level = opening_.level_for(0);
    return rule_ == Rule::count && std::isfinite(level) ? -level : opening_price_;
}

}  // namespace circa::engines::capacitated
