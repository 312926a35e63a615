#pragma once

#include "msr/heuristics/witness_cover.hpp"
#include "msr/search_data.hpp"
#include "search/annealing_schedule.hpp"

namespace circa::msr {

/// Its length is in moves, and its temperatures are shares of the cost of an average ball.
using Schedule = engines::AnnealingSchedule;

/// Simulated annealing. Leaves in `cover`, which must be feasible, the best state that it met.
void anneal(WitnessCover& cover, const SearchData& data, const Schedule& schedule, Random& random);

}  // namespace circa::msr
