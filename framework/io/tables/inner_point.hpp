/// The point that stands for an area.
#pragma once

#include "io/tables/shape_text.hpp"

#include <span>

namespace circa::host {

/// What the user is told about a table with polygons.
inline constexpr const char* polygons_as_points = "each polygon stands as a point inside it";

/// The centroid if that lies inside, and otherwise a point that does. There must be a polygon, and
/// each needs a ring with a point. Rings may run either way round, and need not be closed.
std::array<double, 2> inner_point(std::span<const Polygon> polygons);

}  // namespace circa::host
