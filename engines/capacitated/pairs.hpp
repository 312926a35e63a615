#pragma once

#include "capacitated/task.hpp"

namespace circa::engines::capacitated {

/// Writes the client's service cost at each of `sites`, which are distinct and in rising order.
void costs_at(const Task& task, Index client, std::span<const Index> sites,
              std::vector<double>& costs);

/// Whether a loop that has read `rows` rows of costs must end. The first few rows take no time to
/// speak of, so a small instance gets its answer under any time limit.
bool stops_after(Index rows, const FacilityInstance& instance, const Context& context);

}  // namespace circa::engines::capacitated
