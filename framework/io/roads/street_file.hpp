#pragma once

#include "io/roads/road_graph.hpp"
#include "io/roads/road_options.hpp"

namespace circa::host {

/// A file of lines or a street map, with each road's lengths.
struct Streets {
    StreetMap map{};
    std::string description{};  ///< "1,200 lines".
    std::string unit{};         ///< Of the lengths, if it is known.
};

/// In the system of the places, which is `crs`, or else degrees or a plane.
Streets read_streets(const RoadOptions& options, bool degrees, const std::string& crs,
                     ReadNotes& notes);

}  // namespace circa::host
