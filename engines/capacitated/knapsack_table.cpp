#include "capacitated/knapsack_table.hpp"

#include "search/vectorize.hpp"

#include <cmath>

namespace circa::engines::capacitated {
namespace {

/// The next row of a table of `size` weights.
CIRCA_VECTORIZED void add_item(const double* before, Index size, Index weight, double profit,
                               double* after) {
    std::copy_n(before, std::min(weight, size), after);
    for (Index room = weight; room < size; ++room) {
        const double with = before[room - weight] + profit;
        after[room] = with > before[room] ? with : before[room];
    }
}

Index units_of(double weight, Index size) {
    return static_cast<Index>(std::min<double>(weight, size));
}

}  // namespace

Packing pack_by_table(std::span<Item> items, const Window& window, double scale) {
    // Each row holds the best profit within each weight, or with a least weight at exactly that
    // one, up to what its items can reach. Small items go first, which keeps the rows short.
    const bool has_least = window.least > 0;
    std::ranges::sort(items, {}, &Item::weight);
    constexpr double rounding = 1e-9;
    const Index size = static_cast<Index>(window.most * scale + rounding) + 1;
    thread_local std::vector<double> table;
    std::vector<std::span<double>> rows;
    table.resize(std::max(table.size(), (items.size() + 1) * size));
    table[0] = 0;
    rows.emplace_back(table.data(), 1);
    double lost = rounding;  // By rounding the weights down.
    for (const Item& item : items) {
        const Index weight = units_of(item.weight * scale, size);
        const Index length = std::min(size, size_of(rows.back()) + weight);
        double* before = rows.back().data();
        std::fill(before + rows.back().size(), before + length,
                  has_least ? -infinity : rows.back().back());
        rows.back() = {before, before + length};
        rows.emplace_back(before + length, length);
        add_item(before, length, weight, item.profit, before + length);
        lost += item.weight * scale - std::floor(item.weight * scale);
    }
    Packing packing{-infinity};
    Index total = 0;
    for (Index weight = has_least ? 0 : size_of(rows.back()) - 1; weight < size_of(rows.back());
         ++weight) {
        const double lack = window.least - (weight + lost) / scale;
        if (const double profit = rows.back()[weight] + (lack > 0 ? lack * window.filler : 0);
            profit > packing.bound) {
            packing.bound = profit;
            total = weight;
        }
    }
    std::vector<Item> left_out;
    std::vector<Item> taken;
    for (Index i = size_of(items) - 1; i >= 0; --i) {
        total = std::min(total, size_of(rows[i]) - 1);
        const bool is_taken = rows[i + 1][total] > rows[i][total];
        total -= is_taken ? units_of(items[i].weight * scale, size) : 0;
        (is_taken ? taken : left_out).push_back(items[i]);
    }
    std::ranges::copy(left_out, std::ranges::copy(taken, items.begin()).out);
    packing.count = size_of(taken);
    return packing;
}

}  // namespace circa::engines::capacitated
