#pragma once

#include <circa/solver.hpp>

namespace circa::ucflp {

Solver exact_solver();
Solver local_search_solver();

}  // namespace circa::ucflp
