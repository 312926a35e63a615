/// Small models without capacities, and brute force on them.
#pragma once

#include "uncapacitated/model.hpp"

#include <bit>

namespace circa::test {

inline std::vector<Index> bits_of(unsigned set) {
    std::vector<Index> bits;
    for (; set != 0; set &= set - 1) {
        bits.push_back(std::countr_zero(set));
    }
    return bits;
}

/// Each row has a few cheap columns, which leaves the linear program a wide gap.
inline engines::uncapacitated::Model sparse_model(Index rows, Index columns, Random& random) {
    engines::uncapacitated::Model model{.caps = std::vector(rows, 30.0), .offset = 5};
    const double opening = random.below(3) * 20;
    for (Index site = 0; site < columns; ++site) {
        auto& column = model.columns.emplace_back(site, opening + random.below(2));
        for (Index row = 0; row < rows; ++row) {
            if (random.chance(0.25)) {
                column.add(row, static_cast<float>(random.below(6)));
            }
        }
    }
    return model;
}

inline double cost_in(const engines::uncapacitated::Model& model, std::span<const Index> open) {
    std::vector<double> paid = model.caps;
    double total = model.offset;
    for (const Index column : open) {
        total += model.columns[column].opening;
        model.columns[column].for_each(
            [&](Index row, double cost) { paid[row] = std::min(paid[row], cost); });
    }
    std::ranges::for_each(paid, [&](double cost) { total += cost; });
    return total;
}

/// Infinite outside the limits on the count.
inline double cost_in(const engines::uncapacitated::Model& model,
                      const engines::uncapacitated::Decisions& limits,
                      std::span<const Index> open) {
    return size_of(open) >= limits.least && size_of(open) <= limits.most ? cost_in(model, open)
                                                                         : infinity;
}

inline double optimum_of(const engines::uncapacitated::Model& model,
                         const engines::uncapacitated::Decisions& limits) {
    double optimum = infinity;
    for (unsigned set = 0; set < 1U << model.column_count(); ++set) {
        optimum = std::min(optimum, cost_in(model, limits, bits_of(set)));
    }
    return optimum;
}

}  // namespace circa::test
