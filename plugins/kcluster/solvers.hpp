#pragma once

#include <circa/solver.hpp>

namespace circa::kcluster {

Solver exact_solver();
Solver farthest_first_solver();

}  // namespace circa::kcluster
