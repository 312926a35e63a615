#include "kcluster/problem/problem.hpp"
#include "kcluster/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::kcluster;

CIRCA_PLUGIN(.name = "kcluster", .version = CIRCA_VERSION,
             .solvers = {exact_solver(), farthest_first_solver()}, .problems = {problem()})
