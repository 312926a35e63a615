#pragma once

#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace circa::test {

/// As the host runs a solver, also with more threads than the machine has cores.
template <class Body>
void on_threads(int threads, const Body& body) {
    const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, threads);
    tbb::task_arena(threads).execute(body);
}

}  // namespace circa::test
