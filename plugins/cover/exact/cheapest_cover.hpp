#pragma once

#include <circa/context.hpp>

namespace circa::cover {

/// The cheapest sites that cover the share of the demand, by search_covers with WeightingSearch
/// beside it. It holds every pair within reach, and returns false at once if they are too many.
bool find_cheapest_cover(const Instance& instance, double share, Context& context);

}  // namespace circa::cover
