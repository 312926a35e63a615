#pragma once

#include "common/effort_clock.hpp"
#include "msr/heuristics/search.hpp"
#include "msr/uncovered.hpp"

#include <tbb/task_group.h>

#include <atomic>

namespace circa::msr {

/// Lets the local search round the fractional covers of the exact search. It gets a share of the
/// effort, and any thread that the simplex method leaves idle. Safe to use from any thread.
class Heuristics {
public:
    Heuristics(const Landscape& landscape, LocalSearch& search, double effort);

    /// `serial_work` is the part of `work` during which a thread had nothing to do.
    void after_round(const WeightedBalls& support, double work, double serial_work);

    /// Waits for the search that may still run beside the caller.
    void finish();

private:
    void take_turn(const WeightedBalls& support);
    Balls round(const WeightedBalls& support);

    const Landscape& landscape_;
    LocalSearch& search_;
    Random random_;
    std::int64_t turns_ = 0;
    common::EffortClock clock_;
    std::atomic<bool> searching_ = false;  ///< Whoever sets it owns the search and its turns.
    std::atomic<bool> finished_ = false;
    tbb::task_group beside_;
};

}  // namespace circa::msr
