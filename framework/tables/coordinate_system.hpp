/// What can be told of a coordinate system from its name, without a register of them.
#pragma once

#include "metrics/coordinate_metric.hpp"

#include <string>

namespace circa::host {

/// Whether coordinates up to that magnitude, in the named system, are degrees of any datum.
bool is_in_degrees(const std::string& crs, double largest);

/// "EPSG:3857" for any spelling of such a code; other names stay as they are.
std::string crs_label(const std::string& crs);

/// Of points with two coordinates.
void swap_axes(PointSet& points);

}  // namespace circa::host
