#pragma once

#include <circa/basics.hpp>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>

namespace circa::engines {

/// The cheapest answer of a parallel enumeration. Of equals it keeps the one from the lowest task,
/// and within a task the first, so the answer does not depend on the number of threads.
template <class Answer>
class FirstBest {
public:
    /// Whether a branch of `task` whose cost is at least `bound` can be left. Ties stay in, and so
    /// does what only a different order of summation separates from a tie.
    bool excludes(double bound, std::int64_t task) const {
        const double best = cost_;
        return bound > best * (1 + 1e-12) || bound == infinity || (best == 0 && task >= task_);
    }

    /// Returns whether the answer is cheaper than every one before.
    bool offer(double cost, std::int64_t task, const Answer& answer) {
        const std::scoped_lock lock(mutex_);
        const bool cheaper = cost < cost_;
        if (cheaper || (cost == cost_ && task < task_)) {
            task_ = task;  // Before the cost: excludes() reads them in the other order.
            cost_ = cost;
            answer_ = answer;
        }
        return cheaper;
    }

    double cost() const { return cost_; }

    /// Only once all tasks have ended.
    const std::optional<Answer>& answer() const { return answer_; }

private:
    std::mutex mutex_;
    std::atomic<double> cost_ = infinity;
    std::atomic<std::int64_t> task_ = 0;
    std::optional<Answer> answer_;
};

}  // namespace circa::engines
