#pragma once

#include "io/input/request.hpp"
#include "io/roads/directions.hpp"

namespace circa::host {

/// How the user wants a network read.
struct RoadOptions {
    /// Throws a Refusal for an option that is wrong, or has no network.
    explicit RoadOptions(InputFiles& given);

    InputFiles* files;
    DirectionUse directions = DirectionUse::ignored;
    bool is_released_reading = false;  ///< For a result of the first releases, which knew no
                                       ///< heights and no columns of direction.
    bool snaps_to_vertices = false;
    std::optional<double> join{};

    /// Whether the network is a file of OpenStreetMap, whose nodes no table names.
    bool is_street_map() const;

    /// For a reader of street maps. Reads the file of speeds.
    ReadWishes wishes() const;

    /// Refuses those options that only such a reader takes.
    void require_no_profile() const;
};

std::vector<Option> road_options();

}  // namespace circa::host
