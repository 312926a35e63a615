#pragma once

#include <circa/clustering_instance.hpp>

#include <cmath>
#include <numeric>
#include <span>

namespace circa::engines {

/// When a lower bound rules out anything better than a known cost.
class CostGrid {
public:
    /// `integral`: every solution costs a whole number, so bounds can be rounded up.
    explicit CostGrid(bool integral) : integral_(integral) {}

    /// For sums of some of these costs, which are all whole or all equal, or else have no unit.
    explicit CostGrid(std::span<const double> costs) : integral_(true), unit_(0) {
        const auto is_small_whole = [](double cost) {
            return cost == std::floor(cost) && cost < 0x1p53;
        };
        const bool are_whole = std::ranges::all_of(costs, is_small_whole);
        for (const double cost : costs) {
            integral_ = integral_ && (are_whole || cost == 0 || unit_ == 0 || cost == unit_);
            unit_ = are_whole
                        ? static_cast<double>(std::gcd(std::llround(unit_), std::llround(cost)))
                        : std::max(unit_, cost);
        }
        unit_ = integral_ && unit_ > 0 ? unit_ : 1;
    }

    explicit CostGrid(const ClusteringInstance& instance)
        : integral_(instance.metric.integral() && instance.power == std::floor(instance.power) &&
                    instance.opening_cost == std::floor(instance.opening_cost)) {}

    /// By how much two costs differ at least; 0 if that is not known.
    double unit() const { return integral_ ? unit_ : 0; }

    double round_up(double bound) const {
        return integral_
                   ? std::max(
                         bound,
                         unit_ * std::ceil((bound - tolerance * std::max(unit_, bound)) / unit_))
                   : bound;
    }

    /// A bound at or above this shows that `best` cannot be improved, but for the tolerance.
    double cutoff(double best) const {
        const double nearly = best * (1 - tolerance);
        return integral_ ? std::min(nearly, best - unit_ + 2 * tolerance * std::max(unit_, best))
                         : nearly;
    }

    /// Far below the gap that counts as optimal, so that runs agree on the objective.
    static constexpr double tolerance = 1e-10;

private:
    bool integral_;  ///< In multiples of the unit.
    double unit_ = 1;
};

}  // namespace circa::engines
