#include "mine.hpp"

CIRCA_PLUGIN(.name = "mine", .version = "1.0", .solvers = {farthest_first_solver()},
             .metrics = {canberra_metric()})
