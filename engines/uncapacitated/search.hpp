#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// Finds the best sites and proves it, or ends with a bound at the host's stop. It tells the host
/// everything, also that no plan exists.
void solve_exactly(Task& task);

/// Tells the host, if the task has an obstacle.
bool is_plainly_infeasible(const Task& task);

}  // namespace circa::engines::uncapacitated
