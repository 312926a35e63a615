#pragma once

#include "uncapacitated/swap_state.hpp"

namespace circa::engines::uncapacitated {

/// Takes every move that gains as soon as it is seen, until there is none (Schubert and Rousseeuw
/// 2021).
void descend(SwapState& state, const ShouldStop& should_stop);

/// Simulated annealing with that many looks at each column, then a descent from the best set that
/// it saw.
void anneal(SwapState& state, Index sweeps, Random& random, const ShouldStop& should_stop);

/// The model of the undecided columns for a search for solutions. A cap that is below the row's
/// penalty is raised, or the search would gain by leaving rows beyond what the model knows.
Reduction wary_reduction(const Task& task, const Model& model, const Decisions& decisions);

}  // namespace circa::engines::uncapacitated
