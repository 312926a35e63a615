#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// Finds a first set of sites in a few passes, sets the task's ceiling, and offers the set, as well
/// as the solution that the solve began with.
///
/// It draws clients by what they pay, and opens a site near each (Arthur and Vassilvitskii 2007).
/// The draws come in growing batches, so the number of passes is logarithmic.
void open_first_sites(Task& task, Random& random);

}  // namespace circa::engines::uncapacitated
