/// Searches measure their effort in *work*: an estimate of nanoseconds, from counted operations.
/// Unlike the time it is the same in every run, so a run on one thread repeats itself.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

namespace circa::engines {

using ShouldStop = std::function<bool()>;

/// Only its own thread writes it.
inline thread_local std::atomic<std::int64_t> work_of_this_thread = 0;

/// Every loop that can take long calls this.
inline void count_work(double work) {
    std::atomic<std::int64_t>& clock = work_of_this_thread;
    clock.store(clock.load(std::memory_order_relaxed) + static_cast<std::int64_t>(work),
                std::memory_order_relaxed);
}

/// The work that the thread which made it has done since. Any thread may read it.
class WorkClock {
public:
    double elapsed() const {
        return static_cast<double>(clock_->load(std::memory_order_relaxed) - start_);
    }

private:
    const std::atomic<std::int64_t>* clock_ = &work_of_this_thread;
    std::int64_t start_ = clock_->load(std::memory_order_relaxed);
};

/// Calls `body` on another's account: returns its work, and takes that off this thread's clock.
template <class Body>
double work_aside(const Body& body) {
    const WorkClock clock;
    body();
    const double work = clock.elapsed();
    count_work(-work);
    return work;
}

/// True once this thread has done that much more work, or `outer` is.
inline ShouldStop work_slice(double work, ShouldStop outer) {
    return [work, outer = std::move(outer), clock = WorkClock()] {
        return clock.elapsed() > work || outer();
    };
}

}  // namespace circa::engines
