/// Data in memory as what the host's readers return, under the readers' own rules and messages.
#pragma once

#include "io/formats/plugin_reader.hpp"

namespace circa::python {

/// A view of a matrix, row by row.
struct Numbers {
    std::span<const double> values;
    std::size_t rows = 0;
    std::size_t columns = 0;
};

host::Space points_of(const Numbers& array);
host::Space distances_of(const Numbers& array);

/// With a `crs`, the rows are at the WKT in the column "geometry".
host::Table table_of(const std::string& name, std::vector<std::string> header,
                     const std::vector<std::vector<std::string>>& rows, const std::string& crs);

/// The point that stands for each polygon in WKT.
std::vector<std::array<double, 2>> inner_points(const std::vector<std::string>& polygons);

/// One row for each client and one column for each site; infinity forbids a pair.
host::CostArray costs_of(const Numbers& array, bool per_unit);

}  // namespace circa::python
