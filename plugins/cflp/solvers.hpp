#pragma once

#include <circa/solver.hpp>

namespace circa::cflp {

Solver exact_solver();
Solver moves_solver();
Solver lp_rounding_solver();

}  // namespace circa::cflp
