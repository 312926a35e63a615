#pragma once

#include "io/roads/road_graph.hpp"
#include "io/text/json.hpp"
#include "report/picture/projection.hpp"

#include <functional>

namespace circa::host {

/// The roads in and around a box of the map, simplified until they fit a page. The main ones come
/// first, and the others only if they still have some detail. `position` places a vertex on the
/// map.
///
/// "main" and "minor" each have four numbers for a segment: the move to its start and the move to
/// its end, in steps of "step", beginning at "origin".
Json road_layer(const StreetMap& streets,
                const std::function<Spot(std::span<const double>)>& position, Spot low, Spot high);

}  // namespace circa::host
