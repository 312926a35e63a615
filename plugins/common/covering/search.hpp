#pragma once

#include "common/covering/model.hpp"
#include "common/time_slice.hpp"

namespace circa::common {

/// How a search for a cover talks to its caller.
struct CoverGoal {
    /// Finite. A part of the search is done once its bound reaches this. It may fall at any time.
    std::function<double()> cutoff;
    /// A solution below the cutoff. The caller lowers the cutoff, or makes `should_stop` true.
    std::function<void(const std::vector<Index>& columns, double cost)> found;
    /// No solution costs less than the lesser of this and the cutoff.
    std::function<void(double)> bound = [](double) {};
    ShouldStop should_stop = [] { return false; };
};

/// Reductions, a Lagrangian bound, then branch and bound on the linear program. Returns whether it
/// has shown that no solution is below the cutoff. It gives up on a model that is too large for the
/// simplex, once it has stated the Lagrangian bound.
bool search_covers(CoverModel model, const CoverGoal& goal);

}  // namespace circa::common
