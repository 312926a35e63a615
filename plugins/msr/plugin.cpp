#include "msr/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::msr;

CIRCA_PLUGIN(.name = "msr", .version = CIRCA_VERSION,
             .solvers = {exact_solver(), local_search_solver(), enumerate_solver()})
