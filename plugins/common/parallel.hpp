#pragma once

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <circa/basics.hpp>

namespace circa::common {

/// Calls body(0), ..., body(count - 1), in parallel unless the caller says that it is not worth
/// waking a thread. While the caller waits it takes no unrelated task, which could be a long one.
template <class Body>
void for_each_index(Index count, const Body& body, bool worth_it = true) {
    if (worth_it && count > 1) {
        tbb::this_task_arena::isolate([&] { tbb::parallel_for(Index{0}, count, body); });
    } else {
        for (Index i = 0; i < count; ++i) {
            body(i);
        }
    }
}

}  // namespace circa::common
