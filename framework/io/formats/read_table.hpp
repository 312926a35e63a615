#pragma once

#include "io/tables/table.hpp"

namespace circa::host {

/// A GeoJSON file has shapes or angles that only a plugin may be able to turn into points.
class NotPoints : public Refusal {
public:
    using Refusal::Refusal;
};

/// A file of records as a table: delimited text, or the points of a GeoJSON file with their
/// properties as columns.
Table read_table(TextFile&& file, const ReadOptions& options);

/// The lines of a GeoJSON file, as well-known text in the first column, with their properties.
Table geojson_lines(const TextFile& file);

}  // namespace circa::host
