#include "cflp/problem/problem.hpp"
#include "cflp/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::cflp;

CIRCA_PLUGIN(.name = "cflp", .version = CIRCA_VERSION,
             .solvers = {exact_solver(), moves_solver(), lp_rounding_solver()},
             .problems = {problem()})
