#pragma once

#include "capacitated/task.hpp"

namespace circa::engines::capacitated {

/// The required sites, and others where the demand is, until they hold it all with a little to
/// spare. In rising order; none if they cannot hold it, or the host asks for a stop. It reads the
/// costs of only a few clients.
std::vector<Index> first_sites(const Task& task, const Context& context);

/// In rising order.
std::vector<Index> marked_sites(const std::vector<bool>& marks);

}  // namespace circa::engines::capacitated
