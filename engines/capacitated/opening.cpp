#include "capacitated/opening.hpp"

#include "search/rounding.hpp"

#include <cmath>
#include <numeric>

namespace circa::engines::capacitated {
namespace {

/// Of whole weights, or else the least weight.
double likely_divisor(std::span<const Item> items) {
    std::int64_t divisor = 0;
    for (const Item& item : items) {
        if (!is_whole(item.weight)) {
            return std::ranges::min(items, {}, &Item::weight).weight;
        }
        divisor = divisor != 1 ? std::gcd(divisor, static_cast<std::int64_t>(item.weight)) : 1;
    }
    return static_cast<double>(divisor);
}

/// The part of `room` that no choice of the items can fill, since all are multiples of one weight
/// or nearly so. With equal capacities this makes the greedy choice provably the best.
double unusable_part(double room, std::span<const Item> items) {
    const double divisor = likely_divisor(items);
    if (divisor <= 0) {
        return 0;
    }
    double error = is_whole(divisor) ? 0 : 1e-12;  // Of a weight's multiple, as a share of it.
    for (const Item& item : items) {
        const double multiple = std::round(item.weight / divisor) * divisor;
        error = item.weight == multiple
                    ? error
                    : std::max(error, std::abs(item.weight / multiple - 1) + 1e-12);
    }
    if (error == 0) {
        return std::fmod(room, divisor);
    }
    return std::max(0.0, room - std::floor(room / (divisor * (1 - error))) * divisor * (1 + error));
}

}  // namespace

double Opening::choose_by_room(const Offers& offers, double demand, bool whole_demands,
                               double tolerance) {
    const auto& [choices, values, room] = offers;
    open_.assign(choices.size(), 0);
    items_.clear();
    double total = 0;
    double needed = demand * (whole_demands ? 1 : 1 - 1e-11);
    for (Index offer = 0; offer < size_of(choices); ++offer) {
        if (choices[offer] == Choice::open ||
            (choices[offer] == Choice::free && values[offer] <= 0)) {
            open_[offer] = 1;
            total += values[offer];
            needed -= room[offer];
        } else if (choices[offer] == Choice::free && values[offer] < infinity) {
            items_.push_back({values[offer], room[offer], offer});
        }
    }
    knapsack_.work += 5.0 * size_of(choices);
    by_count_ = false;
    relaxed_total_ = total;
    price_of_room_ = level_ = unusable_room_ = 0;
    double optional_room = 0;
    double optional_value = 0;
    for (const Item& item : needed > 0 ? std::span(items_) : std::span<Item>()) {
        optional_room += item.weight;
        optional_value += item.profit;
    }
    if (needed <= 0 || needed > optional_room) {
        return needed <= 0 ? total : infinity;
    }
    unusable_room_ = unusable_part(optional_room - needed, items_);
    const double spare = optional_room - needed - unusable_room_;
    const Packing closed = knapsack_.solve(items_, {spare}, tolerance);
    for (const Item& item : std::span(items_).subspan(closed.count)) {
        open_[item.id] = 1;
    }
    const double rounding = 1e-14 * optional_value;
    relaxed_total_ += optional_value - closed.relaxed - rounding;
    price_of_room_ = closed.price;
    return total + optional_value - closed.bound - rounding;
}

double Opening::choose_by_count(const Offers& offers, Index fewest, Index most) {
    open_.assign(offers.choices.size(), 0);
    free_.clear();
    double total = 0;
    for (Index offer = 0; offer < size_of(offers.choices); ++offer) {
        if (offers.choices[offer] == Choice::open) {
            open_[offer] = 1;
            total += offers.values[offer];
        } else if (offers.choices[offer] == Choice::free && offers.values[offer] < infinity) {
            free_.push_back(offer);
        }
    }
    knapsack_.work += 10.0 * size_of(offers.choices);
    by_count_ = true;
    relaxed_total_ = total + cheapest_.choose(offers.values, free_, fewest, most);
    price_of_room_ = 0;
    level_ = size_of(cheapest_.chosen()) < most ? 0 : -infinity;
    for (const Index offer : cheapest_.chosen()) {
        open_[offer] = 1;
        level_ = std::max(level_, offers.values[offer]);
    }
    return relaxed_total_;
}

double Opening::total_if(Choice choice, double value, double room) const {
    if (by_count_) {
        return relaxed_total_ + (choice == Choice::open ? cheapest_.rise_if_taken(value)
                                                        : cheapest_.rise_if_dropped(value));
    }
    const double net = value - price_of_room_ * room;
    // The divisor is only that of the offers above 0, so its gain rests on taking all the others.
    const double lost = value <= 0 ? price_of_room_ * unusable_room_ : 0;
    return relaxed_total_ - lost + std::max(0.0, choice == Choice::open ? net : -net);
}

}  // namespace circa::engines::capacitated
