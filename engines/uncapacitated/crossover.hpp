#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// The sites of `own`, which is within the limits on the count, with the best of `other`, which
/// need not be. The two differ in separate places, since a row ties together only the site that
/// serves it in one and that in the other. A knapsack chooses the places that follow `other`.
std::vector<Index> cross(const Task& task, const std::vector<Index>& own,
                         const std::vector<Index>& other, Random& random);

}  // namespace circa::engines::uncapacitated
