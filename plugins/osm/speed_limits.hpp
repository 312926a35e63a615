#pragma once

#include <optional>
#include <string_view>

namespace circa::osm {

/// A value of the tag maxspeed in km/h: "50", "30 mph", "walk", or a zone such as "DE:urban". Of
/// several, the lowest counts. Nothing if it sets no limit, or is not understood.
std::optional<double> parse_speed_limit(std::string_view text);

/// A ferry's duration in hours: "45" for minutes, "1:30", or "1:30:00".
std::optional<double> parse_duration(std::string_view text);

}  // namespace circa::osm
