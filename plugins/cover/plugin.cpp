#include "cover/problem/problem.hpp"
#include "cover/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::cover;

CIRCA_PLUGIN(.name = "cover", .version = CIRCA_VERSION, .solvers = {exact_solver()},
             .problems = {problem()})
