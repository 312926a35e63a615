#pragma once

#include "support/instances.hpp"

#include <gmock/gmock.h>

namespace circa::test {

/// Calls `check` with instances of every shape and up to ten points, and with their optima.
/// `adjust` may change an instance first.
inline void on_small_instances(Problem problem, int trials, Index most_clusters,
                               std::uint64_t stream,
                               const std::function<void(const ClusteringInstance&, double)>& check,
                               const std::function<void(ClusteringInstance&)>& adjust = {}) {
    for (int trial = 0; trial < trials; ++trial) {
        Random random(trial, stream);
        const Metric metric = random_metric(all_metric_kinds[trial % all_metric_kinds.size()],
                                            1 + random.below(10), random);
        ClusteringInstance instance = random_options(metric, most_clusters, random);
        if (adjust) {
            adjust(instance);
        }
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        check(instance, brute_force(problem, instance));
    }
}

}  // namespace circa::test
