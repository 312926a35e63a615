#pragma once

#include "geometry/point_mask.hpp"

#include <circa/context.hpp>

namespace circa::msd {

/// Every set that a line cuts off from points in the plane, and all of them. Points in one place
/// stay together. Throws GiveUp.
std::vector<engines::PointMask> line_cuts(const Coordinates& points, const Context& context);

}  // namespace circa::msd
