/// Data in memory as what the host's readers return, under the readers' own rules and messages.
#pragma once

#include "io/formats/plugin_reader.hpp"

namespace circa::python {

/// A view of a matrix, row by row.
template <class Number>
struct Matrix {
    std::span<const Number> values;
    std::size_t rows = 0;
    std::size_t columns = 0;
};

using Numbers = Matrix<double>;

/// Empty, with room for so many values in large pages. Filling small ones takes three times as
/// long.
std::vector<double> large_vector(std::size_t room);

/// For float and double.
template <class Number>
void check_points(const Matrix<Number>& array);

host::Space distances_of(const Numbers& array);

/// With a `crs`, the rows are at the WKT in the column "geometry".
host::Table table_of(const std::string& name, std::vector<std::string> header,
                     const std::vector<std::vector<std::string>>& rows, const std::string& crs);

/// The point that stands for each polygon in WKT.
std::vector<std::array<double, 2>> inner_points(const std::vector<std::string>& polygons);

/// One row for each client and one column for each site; infinity forbids a pair.
host::CostArray costs_of(const Numbers& array, bool per_unit);

}  // namespace circa::python
