/// The supplies of a plan that the user brings.
#pragma once

#include "io/input/input.hpp"

namespace circa::host {

/// The plants as an instance with only these sites sees them. The result borrows from `plants` and
/// from `storage`.
Plants plants_at(const Plants& plants, std::span<const Index> sites, std::vector<double>& storage);

/// If the input has plants and the plan names no supplies, it gets the cheapest for its loads. It
/// gets none if the plants cannot supply them.
void add_supplies(const Input& input, Solution& plan);

}  // namespace circa::host
