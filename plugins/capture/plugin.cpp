#include "capture/problem/problem.hpp"
#include "capture/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::capture;

CIRCA_PLUGIN(.name = "capture", .version = CIRCA_VERSION, .solvers = {exact_solver()},
             .problems = {problem()})
