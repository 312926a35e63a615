#pragma once

#include <circa/context.hpp>

namespace circa::cover {

/// The cheapest sites that cover the share of the demand.
void find_cheapest_cover(const Instance& instance, double share, Context& context);

}  // namespace circa::cover
