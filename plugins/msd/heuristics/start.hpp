/// The first solutions. Even one can be dear: in many dimensions, or on a graph, the host may need
/// all pairs of a cluster to verify its diameter.
#pragma once

#include "msd/basics.hpp"

namespace circa::msd {

/// Whether a diameter takes little more than a few rows of distances.
bool has_quick_diameters(const Metric& metric);

/// Submits the clustering and returns it with its cost, unless the host could not verify it in
/// time.
std::optional<Found> submit_in_time(const ClusteringInstance& instance,
                                    std::vector<Index> assignment, const Context& context);

/// The two usual shapes of a good clustering. One may be missing, and then costs infinity.
struct Start {
    Found whole{};   ///< A cluster for each component.
    Found spread{};  ///< Clusters around far-apart points, or the user's start.
};

/// Submits both, for a symmetric instance. Returns nothing, and tells the host why, if the instance
/// is infeasible or there is no time for either.
std::optional<Start> submit_start(const ClusteringInstance& instance, const Context& context);

}  // namespace circa::msd
