#pragma once

#include <circa/basics.hpp>

#include <vector>

namespace circa {

using Share = circa_share;
using Supply = circa_supply;

/// As circa_solution defines it.
struct Solution {
    std::vector<Index> assignment{};
    std::vector<Index> centers{};    ///< If the problem's clusters have centres.
    std::vector<Index> open{};       ///< Sites that are open even if they serve nobody.
    std::vector<Share> shares{};     ///< If the problem splits demands.
    std::vector<Supply> supplies{};  ///< If the instance has plants.

    static Solution from_abi(const circa_solution& raw) {
        const auto list = [](const Index* items, Index count) {
            return std::vector<Index>(items, items + (items != nullptr ? std::max(count, 0) : 0));
        };
        Solution solution{list(raw.assignment, raw.assignment_count),
                          list(raw.centers, raw.center_count)};
        if (CIRCA_HAS_FIELD(&raw, circa_solution, open_count)) {
            solution.open = list(raw.open, raw.open_count);
        }
        if (CIRCA_HAS_FIELD(&raw, circa_solution, share_count) && raw.shares != nullptr) {
            solution.shares.assign(raw.shares, raw.shares + raw.share_count);
        }
        if (CIRCA_HAS_FIELD(&raw, circa_solution, supply_count) && raw.supplies != nullptr) {
            solution.supplies.assign(raw.supplies, raw.supplies + raw.supply_count);
        }
        return solution;
    }

    /// The result points into this object.
    circa_solution to_abi() const {
        return {.struct_size = sizeof(circa_solution),
                .assignment = assignment.data(),
                .centers = centers.data(),
                .assignment_count = size_of(assignment),
                .center_count = size_of(centers),
                .open = open.data(),
                .open_count = size_of(open),
                .shares = shares.data(),
                .share_count = shares.size(),
                .supplies = supplies.data(),
                .supply_count = supplies.size()};
    }
};

}  // namespace circa
