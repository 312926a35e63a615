#pragma once

#include "capacitated/task.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// An assignment to `sites`, which are in rising order and include the required ones. Each
/// site puts a price on its capacity until about as much is asked for as it has; then the clients
/// choose, the largest first. A client that finds no room opens a further site, or
/// buys a copy of a soft one. It is feasible, but for the least loads.
///
/// Nothing if a client finds no site at all, or the host asks for a stop.
std::optional<Assignment> allocate(const Task& instance, std::vector<Index> sites,
                                   const Context& context);

}  // namespace circa::ucflp
