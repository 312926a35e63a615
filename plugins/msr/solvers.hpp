#pragma once

#include <circa/solver.hpp>

namespace circa::msr {

Solver exact_solver();
Solver local_search_solver();
Solver enumerate_solver();
Solver graph_dp_solver();
Solver single_ball_solver();
Solver given_centers_solver();
Solver separator_dp_solver();
Solver random_partition_solver();
Solver primal_dual_solver();
Solver greedy_solver();
Solver from_msd_solver();
Solver swaps_solver();
Solver guess_radii_solver();

}  // namespace circa::msr
