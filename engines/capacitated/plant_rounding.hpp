#pragma once

#include "capacitated/ascent.hpp"

#include <circa/random.hpp>

namespace circa::engines::capacitated {

/// Whether to open each plant: those with the largest shares in the ascent, and enough of them for
/// all demand.
std::vector<bool> round_plants(const Relaxation& relaxation, const Ascent& ascent, Random& random);

}  // namespace circa::engines::capacitated
