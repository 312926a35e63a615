#pragma once

#include "support/instances.hpp"

#include <gmock/gmock.h>

#include <cstdlib>

namespace circa::test {

/// Calls `check` with small instances of degenerate shapes, units and powers, and with their
/// optima. `options` are those that the solver honours. CIRCA_TRIALS asks for a longer run.
inline void on_degenerate_instances(
    Problem problem, std::uint64_t options, Index most_clusters, std::uint64_t stream,
    const std::function<void(const ClusteringInstance&, double)>& check) {
    const char* asked =
        std::getenv("CIRCA_TRIALS");  // NOLINT(concurrency-mt-unsafe): none sets it.
    const int trials = asked != nullptr ? std::stoi(asked) : 100;
    for (int trial = 0; trial < trials; ++trial) {
        Random random(trial, stream);
        const Index size = 1 + random.below(9);
        ClusteringInstance instance{.metric = host::degenerate_metric(size, random),
                                    .k = 1 + random.below(std::min(size, most_clusters))};
        if ((options & option::power) != 0 && random.chance(0.7)) {
            instance.power = host::extreme_power(instance.metric, random);
        }
        if ((options & option::opening_cost) != 0 && random.chance(0.3)) {
            instance.opening_cost = host::comparable_opening_cost(instance, random);
        }
        if ((options & option::outliers) != 0 && random.chance(0.3)) {
            instance.outliers = 1 + random.below(std::min(size, 3));
        }
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        check(instance, brute_force(problem, instance));
    }
}

}  // namespace circa::test
