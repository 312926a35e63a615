/// A column that has both coordinates in each cell.
#pragma once

#include "io/tables/places.hpp"

namespace circa::host {

/// The column of WKT that a table's crs is about, as in a GeoDataFrame.
std::optional<Index> own_geometry(const Table& table);

/// Whether the column holds WKT, or pairs of numbers that can only be places.
bool holds_places(const Table& table, Index column);

/// Where the cells do not say whether they are degrees, and in which order, the metric, the
/// column's name and the numbers' range do; what is left to convention gets a warning.
TablePlaces read_place_cells(RoleTable& roles, Index column, const std::string& metric);

}  // namespace circa::host
