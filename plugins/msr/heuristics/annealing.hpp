#pragma once

#include "msr/heuristics/witness_cover.hpp"
#include "msr/landscape.hpp"

namespace circa::msr {

/// Temperatures are shares of the cost of an average ball.
struct Schedule {
    std::int64_t moves = 0;
    double hottest = 0;
    double coldest = 0;
};

/// Simulated annealing. Leaves in `cover`, which must be feasible, the best state that it met.
void anneal(WitnessCover& cover, const Landscape& landscape, const Schedule& schedule,
            Random& random);

}  // namespace circa::msr
