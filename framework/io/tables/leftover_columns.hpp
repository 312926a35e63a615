#pragma once

#include "io/tables/roles.hpp"

namespace circa::host {

/// The coordinates of a table in which no column says that it is one: every free column of
/// numbers that is no id, code, label or price. Warns of each that may be something else.
std::vector<Index> leftover_coordinates(RoleTable& roles);

}  // namespace circa::host
