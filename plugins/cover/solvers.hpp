#pragma once

#include <circa/solver.hpp>

namespace circa::cover {

Solver exact_solver();

}  // namespace circa::cover
