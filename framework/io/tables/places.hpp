/// Finds the coordinates among a table's columns; docs/reference/input.md has the rules.
#pragma once

#include "core/metrics/coordinate_metric.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

struct TablePlaces {
    PointSet points{};  ///< Latitude and longitude if they are `degrees`.
    bool degrees = false;
    bool named = false;  ///< The columns said that they are a place, and were not just left over.
    std::vector<Index> columns{};
    std::string crs{};  ///< The system that the file names, unless it agrees with WGS 84.

    Formula formula() const { return degrees ? Formula::haversine : Formula::euclidean; }
};

/// What a table's rows are. Points may be measurements in any dimension, with names like accel_x.
enum class RowKind : std::uint8_t { points, locations };

/// The columns that the user chose; or else those that say that they are a place; or else every
/// free column of numbers that is no id or label. They get the role "coordinates".
TablePlaces table_places(RoleTable& roles, const ReadOptions& options, RowKind kind);

/// Only from columns that say that they are a place. It takes no role, and refuses nothing.
std::optional<TablePlaces> incidental_places(RoleTable roles);

/// Whether the table says that its rows are at a longitude and a latitude.
bool names_degrees(const Table& table);

/// "columns x, y".
std::string describe_columns(const Table& table, std::span<const Index> columns);

}  // namespace circa::host
