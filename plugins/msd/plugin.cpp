#include "msd/problem/problem.hpp"
#include "msd/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::msd;

CIRCA_PLUGIN(.name = "msd", .version = CIRCA_VERSION,
             .solvers = {exact_solver(), local_search_solver(), constant_k_solver(), ptas_solver(),
                         two_sat_solver(), from_msr_solver(), bicriteria_solver(),
                         half_planes_solver(), gaps_solver(), primal_dual_solver()},
             .problems = {problem()})
