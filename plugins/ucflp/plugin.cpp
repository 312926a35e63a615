#include "ucflp/solvers.hpp"

#include <circa/plugin.hpp>

using namespace circa::ucflp;

CIRCA_PLUGIN(.name = "ucflp", .version = CIRCA_VERSION,
             .solvers = {exact_solver(), local_search_solver()})
