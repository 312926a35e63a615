/// Points at an infinite distance can never share a cluster.
#pragma once

#include <circa/context.hpp>

#include <vector>

namespace circa::engines {

/// The points of each component in rising order, the largest component first.
std::vector<std::vector<Index>> components(const Metric& metric);

/// One cluster for each of the k largest components. If that leaves out too many points, or needs a
/// forbidden singleton, no solution exists: says so to the host and returns nothing.
std::optional<Solution> cluster_components(const ClusteringInstance& instance,
                                           const Context& context);

/// Throws a Refusal if the cost of a first solution leaves a search no room in floating point.
void require_cost_in_range(double cost);

/// Submits and returns the result of cluster_components, so that there is an answer from the start.
std::optional<Solution> submit_first_solution(const ClusteringInstance& instance, Context& context);

}  // namespace circa::engines
