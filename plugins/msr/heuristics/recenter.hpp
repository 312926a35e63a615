#pragma once

#include "msr/heuristics/witness_cover.hpp"
#include "msr/search_data.hpp"

namespace circa::msr {

/// The smallest ball, around any point, that holds all of `points` but `spared` of them; or
/// `known`, which does so, if none is smaller.
Ball smallest_ball(const SearchData& data, const Targets& points, Index spared, Ball known);

/// Replaces each ball of a feasible cover by the smallest one that does its job. Random moves
/// cannot find the one best centre among a million.
void recenter(WitnessCover& cover, const SearchData& data, Random& random);

}  // namespace circa::msr
