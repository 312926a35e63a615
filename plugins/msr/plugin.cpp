#include "msr/problem/problem.hpp"
#include "msr/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::msr;

CIRCA_PLUGIN(.name = "msr", .version = CIRCA_VERSION,
             .solvers = {exact_solver(), local_search_solver(), enumerate_solver(),
                         graph_dp_solver(), single_ball_solver(), given_centers_solver(),
                         separator_dp_solver(), random_partition_solver(), primal_dual_solver(),
                         greedy_solver(), from_msd_solver(), swaps_solver(), guess_radii_solver()},
             .problems = {problem()})
