#pragma once

#include "core/metrics/coordinate_metric.hpp"

namespace circa::host {

/// For each query the nearest of `points`, of which there is at least one. Both have two
/// coordinates: x and y, or with `degrees` latitude and longitude. Of equals, the one with the
/// least coordinates wins, so that the order of the points does not matter.
std::vector<Index> nearest_points(const PointSet& points, const PointSet& queries, bool degrees);

}  // namespace circa::host
