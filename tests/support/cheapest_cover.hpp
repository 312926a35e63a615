#pragma once

#include "set_cover/model.hpp"

#include <bit>

namespace circa::test {

/// The least cost over all sets of columns.
inline double cheapest_cover(const engines::CoverModel& model) {
    double least = infinity;
    for (unsigned set = 0; set < 1U << model.columns.size(); ++set) {
        std::vector<Index> chosen;
        for (unsigned rest = set; rest != 0; rest &= rest - 1) {
            chosen.push_back(std::countr_zero(rest));
        }
        least = std::min(least, model.cost_of(chosen));
    }
    return least;
}

}  // namespace circa::test
