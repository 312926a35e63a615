#include <circa/plugin.hpp>

#include "rules.hpp"

using namespace circa::rules;

// Of rules that conflict, the first in this order is the one that the host loosens.
CIRCA_PLUGIN(.name = "rules", .version = CIRCA_VERSION,
             .rules = {service_level(), max_moves(), per_site(), budget(), open_per()})
