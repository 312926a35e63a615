/// Lines in well-known text: "LINESTRING (0 0, 3 4)" and "MULTILINESTRING ((0 0, 3 4), (5 5, 6
/// 6))".
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace circa::host {

/// The x and y of each point, or its longitude and latitude.
using Line = std::vector<std::array<double, 2>>;

/// Whether the text starts as such a geometry does.
bool names_lines(std::string_view text);

/// Nothing if the text is malformed, or a line has fewer than two points. Heights are dropped.
std::optional<std::vector<Line>> parse_lines(std::string_view text);

}  // namespace circa::host
