#include "mine.hpp"

CIRCA_PLUGIN(.name = "mine", .version = "1.0",
             .solvers = {farthest_first_solver(), nearest_fit_solver(), random_hubs_solver(),
                         two_solves_solver()},
             .metrics = {canberra_metric()}, .problems = {hubs_problem(), licence_problem()},
             .readers = {xyz_reader()}, .rules = {at_least_rule()})
