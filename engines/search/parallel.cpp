#include "search/parallel.hpp"

#include "search/work_clock.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace circa::engines {

int thread_count() {
    return tbb::this_task_arena::max_concurrency();
}

void run_in_parallel(Index count, const std::function<void(Index)>& body) {
    std::atomic<std::int64_t> work = 0;
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(tbb::blocked_range<Index>(0, count), [&](const auto& range) {
            work += static_cast<std::int64_t>(work_aside([&] {
                for (Index i = range.begin(); i < range.end(); ++i) {
                    body(i);
                }
            }));
        });
    });
    count_work(static_cast<double>(work));
}

}  // namespace circa::engines
