#pragma once

#include "common/time_slice.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <atomic>

namespace circa::common {

/// Runs a search for a proof with a heuristic beside it, until the search returns.
///
/// `improve` works until its argument says stop. With a second thread it runs there all the time.
/// On one thread, the search's own polling of `should_stop` gives it a turn now and then. A search
/// that ends within `head_start` seconds has run alone, and so repeatably.
inline void run_side_by_side(const std::function<void(const ShouldStop&)>& search,
                             const std::function<void(const ShouldStop&)>& improve,
                             const ShouldStop& should_stop, double head_start = 0.02) {
    constexpr double heuristic_share = 0.5;  // Of the search's time, on one thread.
    std::atomic<bool> done = false;
    const ShouldStop ended = [&] { return done || should_stop(); };
    const bool alone = tbb::this_task_arena::max_concurrency() == 1;
    tbb::task_group helper;
    std::atomic<bool> started = false;
    const Stopwatch watch;
    double next_turn = head_start;
    const ShouldStop polled = [&] {
        if (alone && watch.seconds() > next_turn) {
            improve(time_slice(heuristic_share * std::min(1.0, watch.seconds()), ended));
            next_turn = watch.seconds() + std::min(1.0, watch.seconds());
        } else if (!alone && !started && watch.seconds() > head_start && !started.exchange(true)) {
            helper.run([&] { improve(ended); });
        }
        return should_stop();
    };
    try {
        search(polled);
    } catch (...) {
        done = true;
        helper.wait();
        throw;
    }
    done = true;
    helper.wait();
}

}  // namespace circa::common
