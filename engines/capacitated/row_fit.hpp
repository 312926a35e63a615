#pragma once

#include "capacitated/ascent.hpp"

#include <circa/random.hpp>

namespace circa::engines::capacitated {

/// Changes a rounded choice of sites until it keeps the rows over sites, the count and the demand
/// for room, or a short tabu search gives up. It prefers changes that agree with the ascent's
/// shares.
void fit_rows(const Relaxation& relaxation, const Ascent& ascent, std::vector<bool>& wanted,
              Random& random);

}  // namespace circa::engines::capacitated
