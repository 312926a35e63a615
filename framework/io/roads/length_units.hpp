#pragma once

#include "io/tables/roles.hpp"

namespace circa::host {

/// The unit that a column's name tells: "km", "m", "mi", "ft", "min", "s" or "h"; or nothing.
std::string unit_in_name(const std::string& name);

/// Compares a column of lengths with the lines as drawn, row by row, and returns its unit if that
/// shows. It warns of a column that the user did not choose, if it is not in the unit of the
/// drawing. `drawn_unit` is "km", or empty for a plane.
std::string check_length_column(RoleTable& lines, Index column, std::span<const double> given,
                                std::span<const double> drawn, const std::string& drawn_unit);

}  // namespace circa::host
