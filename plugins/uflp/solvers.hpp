#pragma once

#include <circa/solver.hpp>

namespace circa::uflp {

Solver exact_solver();
Solver local_search_solver();

}  // namespace circa::uflp
