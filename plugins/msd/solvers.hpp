#pragma once

#include <circa/solver.hpp>

namespace circa::msd {

Solver exact_solver();
Solver local_search_solver();
Solver constant_k_solver();
Solver ptas_solver();
Solver two_sat_solver();
Solver from_msr_solver();
Solver bicriteria_solver();
Solver half_planes_solver();
Solver gaps_solver();
Solver primal_dual_solver();

}  // namespace circa::msd
