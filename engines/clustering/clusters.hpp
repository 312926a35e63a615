#pragma once

#include "geometry/point_tree.hpp"

#include <circa/context.hpp>

namespace circa::engines {

/// The points of each label, in rising order.
using Clusters = std::vector<std::vector<Index>>;

Clusters clusters_of(std::span<const Index> assignment);
std::vector<Index> assignment_of(const Clusters& clusters, Index point_count);

/// Splits the items 0, 1, ... into random groups of up to `size` whose `places` lie close.
/// Returns none if the host asks for a stop.
std::vector<std::vector<Index>> nearby_groups(const Metric& metric, const PointTree& tree,
                                              std::span<const Index> places, Index size,
                                              Random& random, const Context& context);

}  // namespace circa::engines
