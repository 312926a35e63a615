/// A network that is drawn as lines. They join where they have a point in common, unless one passes
/// over the other.
#pragma once

#include "io/roads/road_graph.hpp"
#include "io/tables/table.hpp"

namespace circa::host {

struct DrawnLines {
    StreetMap map{};             ///< Its places are x and y, and its roads have no lengths yet.
    std::vector<Index> rows{};   ///< Of each road.
    std::vector<Index> lines{};  ///< Likewise, where each part of a row counts as a line.
    Index skipped = 0;           ///< Rows that are points or polygons, or have no geometry.
    Index crossings = 0;         ///< Points at which lines on two levels stay apart.
};

/// The first column with a line in well-known text.
std::optional<Index> column_of_lines(const Table& table);

DrawnLines draw_lines(const Table& table, Index column, bool minds_levels);

}  // namespace circa::host
