#include "ucflp/exact/lagrangian/relaxation.hpp"

#include "common/parallel.hpp"
#include "ucflp/exact/tuning.hpp"

#include <cmath>

namespace circa::ucflp {

Relaxation::Relaxation(const Model& model)
    : model_(model),
      items_(model.facility_count()),
      packings_(items_.size()),
      values_(items_.size()),
      packed_(items_.size()),
      last_open_(items_.size()) {}

bool Relaxation::restrict_to(Domain domain) {
    domain_ = std::move(domain);
    work_ += 5.0 * model_.arc_count();
    return residual_.derive(model_, domain_);
}

/// Only arcs cheaper than their client's price can be used, and those come first.
void Relaxation::collect_items(const Prices& prices) {
    for (std::vector<Item>& items : items_) {
        items.clear();
    }
    double paid = 0;
    double magnitude = residual_.fixed_cost;
    for (Index position = 0; position < size_of(residual_.clients); ++position) {
        const Index client = residual_.clients[position];
        const double price = std::min(prices.clients[client], model_.beyond(client));
        paid += price;
        magnitude += std::abs(price);
        for (Index arc = residual_.starts[position];
             arc < residual_.starts[position + 1] && residual_.arcs[arc].cost < price; ++arc) {
            items_[residual_.arcs[arc].facility].push_back(
                {price - residual_.arcs[arc].cost, model_.demand(client), arc});
        }
    }
    opening_price_ = prices.opening;
    const double limit_price = prices.opening * residual_.openings_left;
    constant_ = residual_.fixed_cost + paid - limit_price - 1e-12 * (magnitude + limit_price);
    work_ += 20.0 * size_of(residual_.clients);
}

void Relaxation::pack(Index facility, Knapsack& knapsack) {
    const double estimate = packings_[facility].bound;
    packings_[facility] =
        knapsack.solve(items_[facility], residual_.room[facility], loss_ / (open_count_ + 1));
    values_[facility] += estimate - packings_[facility].bound;
    packed_[facility] = 1;
}

void Relaxation::pack_all(const std::vector<Index>& facilities) {
    std::size_t items = 0;
    for (const Index facility : facilities) {
        items += items_[facility].size();
    }
    if (items < knapsack_tuning.items_worth_threads) {
        std::ranges::for_each(facilities, [&](Index facility) { pack(facility, knapsack_); });
        return;
    }
    std::array<Knapsack, knapsack_tuning.tasks> knapsacks;
    common::for_each_index(knapsack_tuning.tasks, [&](Index task) {
        for (Index i = task; i < size_of(facilities); i += knapsack_tuning.tasks) {
            pack(facilities[i], knapsacks[task]);
        }
    });
    std::ranges::for_each(knapsacks, [&](const Knapsack& knapsack) { work_ += knapsack.work; });
}

double Relaxation::choose(Opening& opening) const {
    return opening.choose(domain_.facilities, values_, residual_.room, residual_.demand + spare_,
                          model_.whole_demands, loss_ / 2);
}

/// Most facilities stay closed even if all their items count, so a knapsack is solved only for
/// those that open, or did so lately.
double Relaxation::evaluate(const Prices& prices) {
    collect_items(prices);
    ++evaluations_;
    batch_.clear();
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        double profit = 0;
        double weight = 0;
        for (const Item& item : items_[facility]) {
            profit += item.profit;
            weight += item.weight;
        }
        work_ += 10 + 8.0 * size_of(items_[facility]);
        const bool is_free = domain_.facilities[facility] == Choice::free;
        packings_[facility] = {profit, size_of(items_[facility]), profit, 0};
        values_[facility] =
            (is_free ? model_.facilities[facility].opening_cost + opening_price_ : 0) - profit;
        packed_[facility] = weight <= residual_.room[facility] ? 1 : 0;
        const bool likely =
            evaluations_ - last_open_[facility] < knapsack_tuning.recent_evaluations ||
            values_[facility] < opening_.price_of_room() * residual_.room[facility];
        if (packed_[facility] == 0 && likely) {
            batch_.push_back(facility);
        }
    }
    while (true) {
        pack_all(batch_);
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
            return constant_ + total;
        }
    }
}

/// A lower bound on the facilities' total if that choice is made for one of them.
double Relaxation::total_if(Index facility, Choice choice, double total) {
    const double net = values_[facility] - opening_.price_of_room() * residual_.room[facility];
    const double quick = std::max(
        total, opening_.relaxed_total() + std::max(0.0, choice == Choice::open ? net : -net));
    if (is_open(facility) == (choice == Choice::open) ||
        std::ranges::count(domain_.facilities, Choice::free) > knapsack_tuning.most_resolved) {
        return quick;
    }
    domain_.facilities[facility] = choice;
    const double resolved = choose(trial_);
    domain_.facilities[facility] = Choice::free;
    work_ += 1000;
    return std::max(quick, resolved);
}

bool Relaxation::tighten(const Prices& prices, double limit) {
    std::ranges::fill(last_open_, evaluations_);
    const double bound = evaluate(prices);
    if (bound >= limit) {
        return false;
    }
    const double total = bound - constant_;
    std::vector<Choice> choices = domain_.facilities;
    std::vector<double> slack(choices.size(),
                              limit - bound);  // What an arc into it may still lose.
    for (Index facility = 0; facility < model_.facility_count(); ++facility) {
        if (choices[facility] == Choice::free) {
            slack[facility] -= total_if(facility, Choice::open, total) - total;
            const bool needed = constant_ + total_if(facility, Choice::closed, total) >= limit;
            if (needed && slack[facility] <= 0) {
                return false;
            }
            choices[facility] =
                needed ? Choice::open : (slack[facility] <= 0 ? Choice::closed : Choice::free);
        }
    }
    domain_.facilities = std::move(choices);
    drop_arcs(prices, slack);
    return restrict_to(std::move(domain_));
}

/// Forcing a client into a knapsack loses at least its reduced profit, or what the table says.
void Relaxation::drop_arcs(const Prices& prices, const std::vector<double>& slack) {
    std::vector<std::vector<double>> tables(model_.facility_count());
    for (Index facility = 0; facility < model_.facility_count() && model_.whole_demands;
         ++facility) {
        const double room = residual_.room[facility];
        if (domain_.facilities[facility] != Choice::closed &&
            (size_of(items_[facility]) + 5) * room < knapsack_tuning.largest_table) {
            tables[facility] =
                knapsack_.profits_by_capacity(items_[facility], static_cast<Index>(room));
        }
    }
    for (Index position = 0; position < size_of(residual_.clients); ++position) {
        const Index client = residual_.clients[position];
        const double demand = model_.demand(client);
        for (const Residual::FreeArc& arc : residual_.arcs_of(position)) {
            const Packing& packing = packings_[arc.facility];
            const std::vector<double>& table = tables[arc.facility];
            const double profit =
                std::min(prices.clients[client], model_.beyond(client)) - arc.cost;
            const double rest = table.empty()
                                    ? packing.bound
                                    : table[table.size() - 1 - static_cast<std::size_t>(demand)];
            const double forced = std::min(
                profit + rest, packing.relaxed + std::min(0.0, profit - packing.price * demand));
            if (packing.bound - forced >= slack[arc.facility]) {
                domain_.arcs[arc.index] = false;
            }
        }
    }
    work_ += 6.0 * size_of(residual_.arcs);
}

}  // namespace circa::ucflp
