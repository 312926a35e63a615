#pragma once

#include <circa/solver.hpp>

namespace circa::msr {

inline constexpr std::uint64_t cost_options =
    option::power | option::opening_cost | option::outliers;

Solver exact_solver();
Solver local_search_solver();
Solver enumerate_solver();

}  // namespace circa::msr
