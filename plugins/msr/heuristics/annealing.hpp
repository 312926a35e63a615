#pragma once

#include "common/annealing_schedule.hpp"
#include "msr/heuristics/witness_cover.hpp"
#include "msr/landscape.hpp"

namespace circa::msr {

/// Its length is in moves, and its temperatures are shares of the cost of an average ball.
using Schedule = common::AnnealingSchedule;

/// Simulated annealing. Leaves in `cover`, which must be feasible, the best state that it met.
void anneal(WitnessCover& cover, const Landscape& landscape, const Schedule& schedule,
            Random& random);

}  // namespace circa::msr
