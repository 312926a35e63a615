#pragma once

#include <circa/solver.hpp>

namespace circa::kcenter {

Solver exact_solver();

}  // namespace circa::kcenter
