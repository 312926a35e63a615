/// Finds the coordinates and the ids among a table's columns.
#pragma once

#include "io/space.hpp"
#include "io/table.hpp"

namespace circa::host {

/// The table's rows as points. Unless the user chose columns, they are latitude and longitude,
/// or x and y, or else every numeric column that is neither an id, a label nor in `reserved`.
Space table_points(const Table& table, const ReadOptions& options,
                   std::span<const Index> reserved = {});

/// Whether the column's name says that it holds ids.
bool is_id_column(const Table& table, Index column);

/// Whether its name says that it holds labels, such as known classes.
bool is_label_column(const Table& table, Index column);

/// The column that names the rows: one of ids, or else a first one of text, unless it is `taken`.
std::optional<Index> id_column(const Table& table, std::span<const Index> taken);

}  // namespace circa::host
