#pragma once

#include "msr/ball.hpp"
#include "msr/landscape.hpp"

#include <atomic>
#include <mutex>

namespace circa::msr {

/// The best cover so far. Safe to use from any thread.
class Incumbent {
public:
    /// `first` has already been submitted.
    Incumbent(const Landscape& landscape, Balls first);

    /// Keeps and submits the balls if they are cheaper. They must cover all points but the
    /// allowed outliers. They are dropped if time runs out before they are turned into clusters.
    void offer(const Balls& balls);

    double cost() const { return cost_; }
    Balls balls() const;

private:
    const Landscape& landscape_;
    mutable std::mutex mutex_;
    Balls balls_;
    std::atomic<double> cost_;
};

}  // namespace circa::msr
