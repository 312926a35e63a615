#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

struct LocalSearchEffort {
    double least_gain = 0;  ///< It ends after two passes in a row that gain less than this share.
    double annealing = 0;   ///< Multiplies the usual length; 0 for descents alone.
};

/// Improves the best sites by swaps, in passes. Each has a new choice of the other sites as
/// candidates. It needs no prices.
void search_locally(Task& task, const LocalSearchEffort& effort, Random& random);

}  // namespace circa::engines::uncapacitated
