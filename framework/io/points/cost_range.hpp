#pragma once

#include <circa/clustering_instance.hpp>

namespace circa::host {

/// Costs that overflow or vanish would make good and bad solutions look alike. Some may vanish, if
/// every solution also has one that does not. Throws a Refusal.
void check_cost_range(const ClusteringInstance& instance);

}  // namespace circa::host
