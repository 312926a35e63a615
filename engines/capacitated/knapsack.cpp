#include "capacitated/knapsack.hpp"

#include "capacitated/knapsack_table.hpp"
#include "capacitated/tuning.hpp"
#include "search/rounding.hpp"

#include <circa/facility_instance.hpp>
#include <cmath>

namespace circa::engines::capacitated {
namespace {

constexpr std::size_t largest_core = 64;

void sort_by_ratio(std::span<Item> items) {
    std::ranges::sort(items, std::greater(), &Item::ratio);
}

double weight_of(std::span<const Item> items) {
    double weight = 0;
    std::ranges::for_each(items, [&](const Item& item) { weight += item.weight; });
    return weight;
}

/// Puts the best items that fit in `room` first, and the next best behind them. Returns their
/// number.
Index select_best(std::span<Item> items, double room) {
    Index begin = 0;
    for (Index end = size_of(items);;) {
        const std::span<Item> rest = items.subspan(begin, end - begin);
        if (size_of(rest) <= knapsack_tuning.few_items) {
            sort_by_ratio(rest);
            for (; begin < end && items[begin].weight <= room; ++begin) {
                room -= items[begin].weight;
            }
            return begin;
        }
        const Index half = size_of(rest) / 2;
        std::ranges::nth_element(rest, rest.begin() + half, std::greater(), &Item::ratio);
        if (const double weight = weight_of(rest.first(half)); weight <= room) {
            room -= weight;
            begin += half;
        } else {
            end = begin + half;
        }
    }
}

}  // namespace

Packing Knapsack::relax(std::span<Item> items, const Window& window) {
    double gainful = 0;
    for (Item& item : items) {
        item.ratio = item.weight > 0 ? item.profit / item.weight : infinity;
        gainful += item.profit > 0 ? item.weight : 0;
    }
    work += 35.0 * size_of(items);
    const double target = std::min(std::max(gainful, window.least), window.most);
    Packing packing;
    if (target == gainful) {
        const auto losing =
            std::ranges::partition(items, [](const Item& item) { return item.profit > 0; });
        packing.count = size_of(items) - size_of(losing);
    } else {
        packing.count = select_best(items, target);
    }
    double room = target;
    for (const Item& item : items.first(packing.count)) {
        packing.relaxed += item.profit;
        room -= item.weight;
    }
    if (target != gainful && packing.count < size_of(items)) {
        packing.price = items[packing.count].ratio;
        packing.part = std::clamp(room / items[packing.count].weight, 0.0, 1.0);
        packing.relaxed += room * packing.price;
    } else if (target > gainful && room > 0) {
        packing.price = window.filler;
        packing.relaxed += room * packing.price;
    } else if (target > gainful) {  // All items just reach the least weight.
        packing.price = std::ranges::min(items, {}, &Item::ratio).ratio;
    }
    packing.bound = packing.relaxed;
    return packing;
}

Packing Knapsack::solve(std::span<Item> items, const Window& window, double tolerance) {
    Packing packing = relax(items, window);
    if (packing.part == 0) {
        return packing;
    }
    constexpr double rounding = 1e-14;  // Of weights that are measured from the most.
    width_ = window.least > 0 ? window.most * (1 + rounding) - window.least : infinity;
    filler_ = window.filler;
    margin_ = CIRCA_LOAD_TOLERANCE * window.most;
    tolerance_ = tolerance;
    State greedy{-window.most, 0, 0};
    for (const Item& item : items.first(packing.count)) {
        greedy = {greedy.excess + item.weight, greedy.profit + item.profit, 0};
    }
    if (greedy.excess + items[packing.count].weight <= 0) {
        const Item& split = items[packing.count++];  // It reaches the least weight.
        greedy = {greedy.excess + split.weight, greedy.profit + split.profit, 0};
    }
    packing.part = 0;
    // The sums of the selection and of this state may round differently.
    greedy.excess = std::min(greedy.excess, 0.0);
    best_flips_ = 0;
    best_value_ = value_of(greedy);
    if (packing.relaxed > best_value_ + tolerance) {
        states_.assign(1, greedy);
        discarded_ = -infinity;
        most_states_ = knapsack_tuning.most_states;
        if (window.most * size_of(items) <= knapsack_tuning.most_table_cells &&
            std::ranges::all_of(items, is_whole, &Item::weight)) {
            most_states_ =
                std::min(most_states_, knapsack_tuning.few_states +
                                           window.most / knapsack_tuning.weights_per_state);
        }
        packing.bound =
            std::min(packing.relaxed, expand_core(items, packing, sort_doubtful(items, packing)));
        packing.count = move_best_to_front(items, packing.count);
        if (!states_.empty() &&
            packing.bound - best_value_ >
                tolerance + knapsack_tuning.least_doubt * std::abs(packing.bound)) {
            finish_by_table(items, window, packing);
        }
    }
    return packing;
}

double Knapsack::value_of(const State& state) const {
    if (state.excess > 0) {
        return -infinity;
    }
    return state.excess < -width_ ? state.profit - filler_ * (state.excess + width_) : state.profit;
}

double Knapsack::hope_of(const State& state, const Ratios& next) const {
    if (width_ == infinity) {  // The usual case, in short.
        return state.profit -
               state.excess * (state.excess > 0 ? next.to_drop : std::max(next.to_add, 0.0));
    }
    if (filler_ == -infinity && state.excess + next.addable < -width_) {
        return -infinity;  // It cannot reach the least weight.
    }
    double excess = 0;  // At the best weight.
    if (next.to_add <= 0) {
        excess = next.to_drop < 0 ? -width_ : std::clamp(state.excess, -width_, 0.0);
    }
    const double added = excess - state.excess;
    return added == 0 ? state.profit
                      : state.profit + added * (added > 0 ? next.to_add : next.to_drop);
}

/// Dembo and Hammer's test: changing the item's side costs its reduced profit at least.
bool Knapsack::is_hopeless(const Item& item, const Packing& greedy) {
    const double if_flipped = greedy.relaxed - std::abs(item.profit - greedy.price * item.weight);
    const bool hopeless = if_flipped <= best_value_ + tolerance_;
    discarded_ = hopeless ? std::max(discarded_, if_flipped) : discarded_;
    return hopeless;
}

/// Gathers the items that may change sides around the split, in order. Returns their range.
std::pair<Index, Index> Knapsack::sort_doubtful(std::span<Item> items, const Packing& greedy) {
    if (size_of(items) <= knapsack_tuning.few_items) {
        return {0, size_of(items)};
    }
    const auto stays = [&](const Item& item) { return is_hopeless(item, greedy); };
    const Index taken = size_of(std::ranges::partition(items.first(greedy.count), stays));
    const Index end = size_of(items) - size_of(std::ranges::partition(items.subspan(greedy.count),
                                                                      std::not_fn(stays)));
    sort_by_ratio(items.subspan(greedy.count - taken, taken));
    sort_by_ratio(items.subspan(greedy.count, end - greedy.count));
    work += 30.0 * (end - greedy.count + taken);
    return {greedy.count - taken, end};
}

/// Returns the bound.
double Knapsack::expand_core(std::span<const Item> items, const Packing& greedy,
                             std::pair<Index, Index> doubtful) {
    core_.clear();
    const Index begin = doubtful.first;
    const Index end = doubtful.second;
    Index next_in = greedy.count;
    Index next_out = greedy.count - 1;
    // From the end, so that the sum of tiny weights is not lost in that of large ones.
    addable_.assign(width_ < infinity ? end - greedy.count + 1 : 0, 0);
    for (Index i = size_of(addable_) - 2; i >= 0; --i) {
        addable_[i] = addable_[i + 1] + items[greedy.count + i].weight;
    }
    const auto next_ratios = [&] {
        return Ratios{
            next_in < end ? items[next_in].ratio : filler_,
            next_out >= begin ? items[next_out].ratio : infinity,
            addable_.empty() ? infinity : largest_load(addable_[next_in - greedy.count]) + margin_};
    };
    for (bool adding = true;
         !states_.empty() && core_.size() < largest_core && size_of(states_) < most_states_ &&
         (next_in < end || next_out >= begin);
         adding = !adding) {
        adding = next_out < begin || (adding && next_in < end);
        const Index index = adding ? next_in++ : next_out--;
        if (const Item& item = items[index]; !is_hopeless(item, greedy)) {
            const double sign = adding ? 1 : -1;
            flip({sign * item.weight, sign * item.profit, std::uint64_t{1} << core_.size()},
                 next_ratios());
            core_.push_back(index);
        }
    }
    double bound = std::max(best_value_, discarded_);
    for (const State& state : states_) {
        bound = std::max(bound, hope_of(state, next_ratios()));
    }
    return bound;
}

/// Merges the states with their changed copies, and keeps those that are neither dominated nor
/// hopeless. With a least weight, only a state of the same weight dominates another.
void Knapsack::flip(State change, Ratios next) {
    const std::size_t count = states_.size();
    work += 20.0 * static_cast<double>(count);
    next_.resize(2 * count);
    State* kept = next_.data();
    State last{-infinity, -infinity, 0};
    for (std::size_t plain = 0, changed = 0; plain < count || changed < count;) {
        const bool takes_plain =
            changed == count ||
            (plain < count && states_[plain].excess <= states_[changed].excess + change.excess);
        State state = states_[takes_plain ? plain++ : changed++];
        if (!takes_plain) {
            state = {state.excess + change.excess, state.profit + change.profit,
                     state.flips | change.flips};
        }
        if (state.profit <= last.profit && (width_ == infinity || state.excess == last.excess)) {
            continue;
        }
        last = state;
        if (const double value = value_of(state); value > best_value_) {
            best_value_ = value;
            best_flips_ = state.flips;
        }
        if (const double hope = hope_of(state, next); hope <= best_value_ + tolerance_) {
            discarded_ = std::max(discarded_, hope);
        } else if (kept != next_.data() && kept[-1].excess == state.excess) {
            kept[-1] = state;
        } else {
            *kept++ = state;
        }
    }
    next_.resize(kept - next_.data());
    std::swap(states_, next_);
}

/// Returns the number of its items.
Index Knapsack::move_best_to_front(std::span<Item> items, Index greedy_count) {
    if (best_flips_ == 0) {
        return greedy_count;
    }
    taken_.assign(items.size(), 0);
    std::fill_n(taken_.begin(), greedy_count, 1);
    for (std::size_t bit = 0; bit < core_.size(); ++bit) {
        taken_[core_[bit]] = static_cast<char>(taken_[core_[bit]] ^ ((best_flips_ >> bit) & 1U));
    }
    Index count = 0;
    for (Index item = 0; item < size_of(items); ++item) {
        if (taken_[item] != 0) {
            std::swap(items[count++], items[item]);
        }
    }
    return count;
}

/// Where many items have nearly the same ratio, the states are too many. A bound far above the
/// packing would then mislead the ascent, whose direction comes from the packing.
void Knapsack::finish_by_table(std::span<Item> items, const Window& window, Packing& packing) {
    double fixed_profit = 0;
    Window rest = window;
    const auto stays = [&](const Item& item) { return is_hopeless(item, packing); };
    std::vector<Item> order(items.begin(), items.end());
    const auto taken = std::ranges::partition(order, [&](const Item& item) {
        return item.profit > packing.price * item.weight && stays(item);
    });
    const std::span<Item> doubtful(taken.begin(),
                                   std::ranges::partition(taken, std::not_fn(stays)).begin());
    for (const Item& item : std::span(order.begin(), taken.begin())) {
        fixed_profit += item.profit;
        rest = {rest.most - item.weight, rest.least - item.weight, rest.filler};
    }
    const bool exact = rest.most <= knapsack_tuning.most_table_weights &&
                       std::ranges::all_of(doubtful, is_whole, &Item::weight);
    const double scale = exact ? 1 : knapsack_tuning.most_table_weights / rest.most;
    const double cells = size_of(doubtful) * rest.most * scale;
    if (rest.most <= 0 || cells > knapsack_tuning.most_table_cells) {
        return;
    }
    work += 0.3 * cells;
    const Packing found = pack_by_table(doubtful, rest, scale);
    if (const double profit = fixed_profit + found.bound; profit <= packing.bound) {
        packing.bound = std::max({profit, best_value_, std::min(discarded_, packing.bound)});
        if (profit > best_value_) {
            packing.count = size_of(order) - size_of(taken) + found.count;
            std::ranges::copy(order, items.begin());
        }
    }
}

}  // namespace circa::engines::capacitated
