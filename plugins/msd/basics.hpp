/// What all solvers of the sum of diameters share.
#pragma once

#include "common/clusters.hpp"
#include "common/point_mask.hpp"

#include <circa/context.hpp>

namespace circa::msd {

using common::Clusters;

/// The same instance with symmetric distances, and so with the same optimum.
ClusteringInstance symmetric_instance(ClusteringInstance instance);

double total_cost(const ClusteringInstance& instance, const Clusters& clusters);

/// Each point goes to the first set that holds it.
Solution solution_of(std::span<const common::PointMask> sets, Index point_count);

/// Up to `count` points, each the farthest from those before it (Gonzalez 1985).
std::vector<Index> spread_points(const Metric& metric, Index count, const Context& context);

}  // namespace circa::msd
