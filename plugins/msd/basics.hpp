/// What all solvers of the sum of diameters share.
#pragma once

#include "clustering/clusters.hpp"
#include "geometry/point_mask.hpp"
#include "search/submission_timer.hpp"

#include <circa/context.hpp>
#include <circa/diameter.hpp>

namespace circa::msd {

using engines::Clusters;

struct Found {
    std::vector<Index> assignment{};
    double cost = infinity;
    std::vector<Index> witnesses{};  ///< The points that shaped it.
};

/// The same instance with symmetric distances, and so with the same optimum.
ClusteringInstance symmetric_instance(ClusteringInstance instance);

/// The ends of each cluster's diameter, or nothing once `timer` says that it is too late.
std::optional<std::vector<FarthestPair>> farthest_pairs(const Metric& metric,
                                                        const Clusters& clusters,
                                                        const engines::SubmissionTimer& timer);

/// Infinite if the host would not have the time to measure the clusters again.
double total_cost(const ClusteringInstance& instance, const Clusters& clusters,
                  const Context& context);

/// Each point goes to the first set that holds it.
Solution solution_of(std::span<const engines::PointMask> sets, Index point_count);

/// Up to `count` points, each the farthest from those before it (Gonzalez 1985).
std::vector<Index> spread_points(const Metric& metric, Index count, const Context& context);

}  // namespace circa::msd
