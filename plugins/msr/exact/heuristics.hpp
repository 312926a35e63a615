#pragma once

#include "msr/local_search/search.hpp"
#include "msr/uncovered.hpp"

#include <mutex>

namespace circa::msr {

/// Gives the local search its share of the branch and price's effort, starting from the
/// fractional solutions. Effort is counted, not timed, so one thread always does the same.
class Heuristics {
public:
    Heuristics(const Landscape& landscape, LocalSearch& search);

    /// Notes the work done, and searches if it is due. Safe to call from any thread.
    void after_round(const WeightedBalls& support, double work);

private:
    Balls round(const WeightedBalls& support);

    const Landscape& landscape_;
    LocalSearch& search_;
    Random random_;
    std::mutex searching_;
    std::atomic<double> exact_work_ = 0;
    std::int64_t turns_ = 0;
};

}  // namespace circa::msr
