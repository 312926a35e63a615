#pragma once

#include "tables/table.hpp"

namespace circa::host {

/// A GeoJSON file has lines or polygons, which a plugin may be able to read.
class NotPoints : public Refusal {
public:
    using Refusal::Refusal;
};

/// A file of records as a table: delimited text, or the points of a GeoJSON file with their
/// properties as columns.
Table read_table(TextFile&& file, const ReadOptions& options);

}  // namespace circa::host
