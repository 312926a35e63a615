#pragma once

#include "msr/heuristics/annealing.hpp"

namespace circa::msr {

/// Improves a cover of many balls, for which a move over all of them would be slow: groups of
/// neighbouring clusters are annealed as small instances of their own, in parallel. The schedule's
/// length is for each ball.
Balls improve_neighbourhoods(const SearchData& data, const Balls& cover, const Schedule& schedule,
                             Index clusters_per_neighbourhood, Random& random);

}  // namespace circa::msr
