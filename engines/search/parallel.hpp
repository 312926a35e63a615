#pragma once

#include <circa/basics.hpp>

#include <functional>

namespace circa::engines {

/// The threads that this solve may use.
int thread_count();

/// What one of two equal workers gets of them; at least 1.
inline int half_of_threads() {
    return (thread_count() + 1) / 2;
}

/// Their work counts as the caller's.
void run_in_parallel(Index count, const std::function<void(Index)>& body);

/// Calls body(0), ..., body(count - 1), in parallel unless the caller says that it is not worth
/// waking a thread. While the caller waits it takes no unrelated task, which could be a long one.
template <class Body>
void for_each_index(Index count, const Body& body, bool worth_it = true) {
    if (worth_it && count > 1) {
        run_in_parallel(count, std::cref(body));
    } else {
        for (Index i = 0; i < count; ++i) {
            body(i);
        }
    }
}

}  // namespace circa::engines
