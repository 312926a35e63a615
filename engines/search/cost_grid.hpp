#pragma once

#include <circa/clustering_instance.hpp>

#include <cmath>

namespace circa::engines {

/// When a lower bound rules out anything better than a known cost.
class CostGrid {
public:
    /// `integral`: every solution costs a whole number, so bounds can be rounded up.
    explicit CostGrid(bool integral) : integral_(integral) {}

    explicit CostGrid(const ClusteringInstance& instance)
        : integral_(instance.metric.integral() && instance.power == std::floor(instance.power) &&
                    instance.opening_cost == std::floor(instance.opening_cost)) {}

    double round_up(double bound) const {
        return integral_ ? std::max(bound, std::ceil(bound - tolerance * std::max(1.0, bound)))
                         : bound;
    }

    /// A bound at or above this shows that `best` cannot be improved, but for the tolerance.
    double cutoff(double best) const {
        const double nearly = best * (1 - tolerance);
        return integral_ ? std::min(nearly, best - 1 + 2 * tolerance * std::max(1.0, best))
                         : nearly;
    }

    /// Far below the gap that counts as optimal, so that runs agree on the objective.
    static constexpr double tolerance = 1e-10;

private:
    bool integral_;
};

}  // namespace circa::engines
