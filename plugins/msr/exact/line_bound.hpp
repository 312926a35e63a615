#pragma once

#include "msr/search_data.hpp"

namespace circa::msr {

/// A lower bound for the power 1 in a metric, and otherwise 0: a ball covers at most twice its
/// radius of a line of distances. It is for many cheap balls, where the cover program needs
/// thousands of rows before it has a bound at all.
double line_bound(const SearchData& data);

}  // namespace circa::msr
