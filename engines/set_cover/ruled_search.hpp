#pragma once

#include "linear/branch_and_cut.hpp"
#include "set_cover/ruled_cover.hpp"

namespace circa::engines {

struct RuledSearch {
    /// It hears only of true solutions below the cutoff.
    CutGoal goal;

    /// Columns to search from, which need not be a solution; or none.
    std::function<std::vector<Index>()> start;

    ShouldStop should_stop;
    std::uint64_t seed = 0;
    double most_work = infinity;
};

/// Branch and cut, with annealing beside it. No solution costs less than both the cutoff and the
/// bound that it returns.
double search_ruled_cover(const RuledCover& model, const RuledSearch& search);

}  // namespace circa::engines
