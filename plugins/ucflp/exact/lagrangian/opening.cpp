#include "ucflp/exact/lagrangian/opening.hpp"

#include <cmath>
#include <numeric>

namespace circa::ucflp {

double Opening::choose(std::span<const Choice> choices, std::span<const double> values,
                       std::span<const double> room, double demand, bool whole_demands,
                       double tolerance) {
    open_.assign(choices.size(), 0);
    items_.clear();
    double total = 0;
    double needed = demand * (whole_demands ? 1 : 1 - 1e-11);
    double optional_room = 0;
    double optional_value = 0;
    for (Index facility = 0; facility < size_of(choices); ++facility) {
        if (choices[facility] == Choice::open ||
            (choices[facility] == Choice::free && values[facility] <= 0)) {
            open_[facility] = 1;
            total += values[facility];
            needed -= room[facility];
        } else if (choices[facility] == Choice::free) {
            items_.push_back({values[facility], room[facility], facility});
            optional_room += room[facility];
            optional_value += values[facility];
        }
    }
    knapsack_.work += 5.0 * size_of(choices);
    relaxed_total_ = total;
    price_of_room_ = 0;
    if (needed <= 0 || needed > optional_room) {
        return needed <= 0 ? total : infinity;
    }
    double spare = optional_room - needed;
    if (whole_demands) {
        // With equal capacities this makes the greedy choice provably the best.
        std::int64_t divisor = 0;
        for (std::size_t i = 0; i < items_.size() && divisor != 1; ++i) {
            divisor = std::gcd(divisor, static_cast<std::int64_t>(items_[i].weight));
        }
        spare -= std::fmod(spare, static_cast<double>(divisor));
    }
    const Packing closed = knapsack_.solve(items_, spare, tolerance);
    for (const Item& item : std::span(items_).subspan(closed.count)) {
        open_[item.id] = 1;
    }
    const double rounding = 1e-14 * optional_value;
    relaxed_total_ += optional_value - closed.relaxed - rounding;
    price_of_room_ = closed.price;
    return total + optional_value - closed.bound - rounding;
}

}  // namespace circa::ucflp
