#pragma once

#include "msr/ball.hpp"
#include "msr/search_data.hpp"

namespace circa::msr {

/// A cover of all points for the price of some rows of distances: balls around far-apart points,
/// moved to the middle of their clusters. A radius is infinite if they miss a component.
Balls spread_cover(const SearchData& data);

}  // namespace circa::msr
