/// Lines and polygons in well-known text, like "LINESTRING (0 0, 3 4)" or "MULTIPOLYGON (((0 0, 3
/// 4, 0 4, 0 0)))". Boost.Geometry's reader would take a height for the next point's x.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace circa::host {

/// The x and y of each point, or its longitude and latitude.
using Line = std::vector<std::array<double, 2>>;

/// The outer ring, and then the holes.
using Polygon = std::vector<Line>;

/// Whether the text starts as a LINESTRING or a MULTILINESTRING does.
bool names_lines(std::string_view text);

/// Nothing if the text is malformed, or a line has fewer than two points. If `heights` is given, it
/// gains each point's, or NaN.
std::optional<std::vector<Line>> parse_lines(std::string_view text,
                                             std::vector<double>* heights = nullptr);

/// Likewise for a POLYGON or a MULTIPOLYGON.
std::optional<std::vector<Polygon>> parse_polygons(std::string_view text);

}  // namespace circa::host
