/// Finds the coordinates and the ids among a table's columns.
#pragma once

#include "io/space.hpp"
#include "io/table.hpp"

namespace circa::host {

/// The table's rows as points. Unless the user chose columns, they are latitude and longitude,
/// or x and y, or else every numeric column that is neither an id, a label nor in `reserved`.
Space table_points(const Table& table, const ReadOptions& options,
                   std::span<const Index> reserved = {});

}  // namespace circa::host
