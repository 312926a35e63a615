#pragma once

#include "msd/landscape.hpp"

namespace circa::msd {

/// In a metric, the distance from a fixed point maps the input to a line without stretching any
/// pair. On a line, the least sum of diameters is the range less the widest gaps. Returns the best
/// such bound over `origins`; 0 without the triangle inequality.
double projection_bound(const Landscape& landscape, std::span<const Index> origins);

}  // namespace circa::msd
