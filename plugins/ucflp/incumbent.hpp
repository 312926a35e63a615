#pragma once

#include "common/cost_grid.hpp"
#include "ucflp/model.hpp"

#include <atomic>
#include <functional>
#include <mutex>

namespace circa::ucflp {

/// The best assignment of a model so far. Safe to use from any thread.
class Incumbent {
public:
    /// Only assignments that cost less than `to_beat` count. `improved` hears of each.
    Incumbent(const Model& model, double to_beat,
              std::function<void(const Assignment&)> improved = {})
        : model_(model), grid_(model.whole_costs), cost_(to_beat), improved_(std::move(improved)) {}

    /// Keeps the assignment if it is feasible and cheaper. Returns its cost.
    double offer(const Assignment& assignment) {
        const double cost = model_.total_cost(assignment);
        const std::scoped_lock lock(mutex_);
        if (cost < cost_) {
            if (improved_) {
                improved_(assignment);
            }
            best_ = assignment;
            cost_ = cost;
        }
        return cost;
    }

    const Model& model() const { return model_; }
    double cost() const { return cost_; }
    const common::CostGrid& grid() const { return grid_; }

    /// A bound at or above this rules out an improvement.
    double limit() const { return grid_.cutoff(cost_); }

    std::optional<Assignment> best() const {
        const std::scoped_lock lock(mutex_);
        return best_;
    }

private:
    const Model& model_;
    common::CostGrid grid_;
    std::atomic<double> cost_;
    std::function<void(const Assignment&)> improved_;
    mutable std::mutex mutex_;
    std::optional<Assignment> best_;
};

}  // namespace circa::ucflp
