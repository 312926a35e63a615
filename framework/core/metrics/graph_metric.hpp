#pragma once

#include "core/metrics/shortest_paths.hpp"

#include <circa/metric.hpp>

namespace circa::host {

/// Shortest-path distances. Rows are computed when asked for, and the latest are kept, up to
/// `cache_bytes`.
Metric graph_metric(EdgeList list, std::size_t cache_bytes = std::size_t{256} << 20U);

}  // namespace circa::host
