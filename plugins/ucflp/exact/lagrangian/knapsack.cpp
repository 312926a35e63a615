#include "ucflp/exact/lagrangian/knapsack.hpp"

#include "common/vectorize.hpp"
#include "ucflp/exact/tuning.hpp"

#include <cmath>

namespace circa::ucflp {
namespace {

constexpr std::size_t largest_core = 64;

CIRCA_VECTORIZED void add_item(const double* before, Index capacity, Index weight, double profit,
                               double* after) {
    std::copy_n(before, std::min(weight, capacity + 1), after);
    for (Index room = weight; room <= capacity; ++room) {
        const double with = before[room - weight] + profit;
        after[room] = with > before[room] ? with : before[room];
    }
}

}  // namespace

Packing Knapsack::solve(std::span<Item> items, double capacity, double tolerance) {
    for (Item& item : items) {
        item.ratio = item.weight > 0 ? item.profit / item.weight : infinity;
    }
    std::ranges::sort(items, std::greater(), &Item::ratio);
    work += 50.0 * size_of(items);
    Packing packing;
    double room = capacity;
    for (; packing.count < size_of(items) && items[packing.count].weight <= room; ++packing.count) {
        room -= items[packing.count].weight;
        packing.bound += items[packing.count].profit;
    }
    packing.price = packing.count < size_of(items) ? items[packing.count].ratio : 0;
    packing.relaxed = packing.bound + room * packing.price;
    best_ = {-room, packing.bound, 0};
    packing.bound = std::min(packing.relaxed, expand_core(items, packing, tolerance));
    if (best_.flips == 0) {
        return packing;
    }
    taken_.assign(items.size(), 0);
    std::fill_n(taken_.begin(), packing.count, 1);
    for (std::size_t bit = 0; bit < core_.size(); ++bit) {
        taken_[core_[bit]] = static_cast<char>(taken_[core_[bit]] ^ ((best_.flips >> bit) & 1U));
    }
    packing.count = 0;
    for (Index item = 0; item < size_of(items); ++item) {
        if (taken_[item] != 0) {
            std::swap(items[packing.count++], items[item]);
        }
    }
    return packing;
}

/// Returns the bound.
double Knapsack::expand_core(std::span<const Item> items, const Packing& greedy, double tolerance) {
    states_.assign(1, best_);
    core_.clear();
    discarded_ = 0;
    Index next_in = greedy.count;
    Index next_out = greedy.count - 1;
    const auto ratio_to_add = [&] { return next_in < size_of(items) ? items[next_in].ratio : 0; };
    const auto ratio_to_drop = [&] { return next_out >= 0 ? items[next_out].ratio : infinity; };
    for (bool adding = true; !states_.empty() && core_.size() < largest_core &&
                             states_.size() < knapsack_tuning.most_states &&
                             (next_in < size_of(items) || next_out >= 0);
         adding = !adding) {
        adding = next_out < 0 || (adding && next_in < size_of(items));
        const Index index = adding ? next_in++ : next_out--;
        const Item& item = items[index];
        // Dembo and Hammer's test: changing the item's side costs its reduced profit at least.
        const double if_flipped =
            greedy.relaxed - std::abs(item.profit - greedy.price * item.weight);
        if (if_flipped <= best_.profit + tolerance) {
            discarded_ = std::max(discarded_, if_flipped);
            continue;
        }
        const double sign = adding ? 1 : -1;
        flip({sign * item.weight, sign * item.profit, std::uint64_t{1} << core_.size()},
             ratio_to_add(), ratio_to_drop(), tolerance);
        core_.push_back(index);
    }
    double bound = std::max(best_.profit, discarded_);
    for (const State& state : states_) {
        bound = std::max(bound, state.profit - state.excess * (state.excess > 0 ? ratio_to_drop()
                                                                                : ratio_to_add()));
    }
    return bound;
}

/// Merges the states with their changed copies, and keeps those that are neither dominated nor
/// hopeless: the ratios of the next items bound what room, or an excess, is worth.
void Knapsack::flip(const State& change, double ratio_to_add, double ratio_to_drop,
                    double tolerance) {
    const std::size_t count = states_.size();
    work += 20.0 * static_cast<double>(count);
    next_.clear();
    double highest = -infinity;
    for (std::size_t plain = 0, changed = 0; plain < count || changed < count;) {
        const bool takes_plain =
            changed == count ||
            (plain < count && states_[plain].excess <= states_[changed].excess + change.excess);
        State state = states_[takes_plain ? plain++ : changed++];
        if (!takes_plain) {
            state = {state.excess + change.excess, state.profit + change.profit,
                     state.flips | change.flips};
        }
        if (state.profit <= highest) {
            continue;
        }
        highest = state.profit;
        if (state.excess <= 0 && state.profit > best_.profit) {
            best_ = state;
        }
        const double hope =
            state.profit - state.excess * (state.excess > 0 ? ratio_to_drop : ratio_to_add);
        if (hope > best_.profit + tolerance) {
            next_.push_back(state);
        } else {
            discarded_ = std::max(discarded_, hope);
        }
    }
    std::swap(states_, next_);
}

std::vector<double> Knapsack::profits_by_capacity(std::span<const Item> items, Index capacity) {
    std::vector<double> profits(capacity + 1);
    std::vector<double> next(capacity + 1);
    for (const Item& item : items) {
        add_item(profits.data(), capacity,
                 static_cast<Index>(std::min<double>(item.weight, capacity + 1)), item.profit,
                 next.data());
        std::swap(profits, next);
    }
    work += 0.4 * size_of(items) * capacity;
    return profits;
}

}  // namespace circa::ucflp
