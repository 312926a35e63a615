#pragma once

#include <circa/solver.hpp>

namespace circa::capture {

Solver exact_solver();

}  // namespace circa::capture
