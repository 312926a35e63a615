#pragma once

#include "engines/search/on_threads.hpp"
#include "search/portfolio.hpp"

namespace circa::test {

/// Until the worker has nothing left to do.
inline void run_alone(const std::function<void(const engines::Turn&)>& run,
                      const std::function<int()>& width) {
    engines::run_portfolio({{run, width, [] { return 0; }}},
                           {[] { return 1; }, [] { return false; }});
}

}  // namespace circa::test
