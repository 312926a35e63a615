#pragma once

#include "capacitated/relaxation.hpp"

namespace circa::engines::capacitated {

/// Prices at which each client pays for its cheapest arc and its share of that facility.
Prices first_prices(const Model& model);

/// Those, or prices at which no facility earns more than it costs, if these bound the relaxation's
/// domain better. They save a large model hundreds of steps. A plan is known that costs `known`.
Prices better_first_prices(Relaxation& relaxation, double known);

}  // namespace circa::engines::capacitated
