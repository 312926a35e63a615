#pragma once

#include "uncapacitated/local_search.hpp"

namespace circa::engines::uncapacitated {

/// Whether no tree can pass over far pairs, as in many dimensions or in a table, and few sites are
/// open.
bool suits_dense_search(const Task& task);

/// Swaps on a dense table, from the task's best sites. If the table cannot hold all the sites, each
/// round has other candidates: those of dense_candidates.hpp.
void search_densely(Task& task, const LocalSearchEffort& effort, Random& random);

}  // namespace circa::engines::uncapacitated
