#pragma once

#include <circa/basics.hpp>

#include <vector>

namespace circa {

/// As circa_solution defines it.
struct Solution {
    std::vector<Index> assignment{};
    std::vector<Index> centers{};  ///< If the problem's clusters have centres.
    std::vector<Index> open{};     ///< Sites that are open even if they serve nobody.

    static Solution from_abi(const circa_solution& raw) {
        const auto list = [](const Index* items, Index count) {
            return std::vector<Index>(items, items + (items != nullptr ? std::max(count, 0) : 0));
        };
        Solution solution{list(raw.assignment, raw.assignment_count),
                          list(raw.centers, raw.center_count)};
        if (CIRCA_HAS_FIELD(&raw, circa_solution, open_count)) {
            solution.open = list(raw.open, raw.open_count);
        }
        return solution;
    }

    /// The result points into this object.
    circa_solution to_abi() const {
        return {sizeof(circa_solution), assignment.data(), centers.data(), size_of(assignment),
                size_of(centers),       open.data(),       size_of(open)};
    }
};

}  // namespace circa
