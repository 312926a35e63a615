/// Mistakes in coordinates that are valid numbers.
#pragma once

#include "io/tables/places.hpp"

namespace circa::host {

/// Refuses a latitude or a longitude that is out of range.
void check_degrees(const Table& table, const PointSet& points);

/// A geocoder or a spreadsheet leaves 0, 0 where it has no place.
void warn_of_stray_origin(RoleTable& roles, const TablePlaces& places);

/// Whether `others` lie far from `points`, but among them once their two coordinates are swapped.
bool lie_swapped(const PointSet& points, const PointSet& others);

}  // namespace circa::host
