/// Finds the pairs of columns whose names say that they are the two coordinates of a place.
#pragma once

#include "io/tables/table.hpp"

namespace circa::host {

struct AxisPair {
    Index x = 0;  ///< Or the longitude.
    Index y = 0;  ///< Or the latitude.
    bool degrees = false;
    std::string stem{};  ///< What both names have beside their axis: "pickup" in pickup_lat.
    std::optional<Index> z{};
};

/// Two columns are a pair if their names differ only in the word for the axis.
std::vector<AxisPair> axis_pairs(const Table& table);

inline bool is_axis(std::span<const AxisPair> pairs, Index column) {
    return std::ranges::any_of(
        pairs, [&](const AxisPair& pair) { return pair.x == column || pair.y == column; });
}

/// Whether the stem only says that these are coordinates, as in POINT_X or x_coord; or is empty.
bool is_coordinate_stem(const std::string& stem);

}  // namespace circa::host
