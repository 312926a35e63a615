#include "arrays.hpp"

#include "core/text/strings.hpp"
#include "io/tables/inner_point.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::python {
namespace {

using host::Sign;

/// Rows and columns count from 1, as in every other message.
void check_cell(const Numbers& array, std::size_t cell, const char* name, const char* what,
                Sign sign) {
    const double value = array.values[cell];
    if (!host::is_usable(value, sign)) {
        throw Refusal(fmt::format(
            "{}, row {}, column {}: {}", name, cell / array.columns + 1, cell % array.columns + 1,
            host::why_unusable(value, std::isnan(value) ? "NaN" : fmt::format("{}", value), what)));
    }
}

void check_shape(const Numbers& array, std::int64_t most_rows) {
    if (array.values.empty() || std::cmp_greater(array.rows, most_rows) ||
        array.columns > host::limits::columns) {
        throw Refusal(
            fmt::format("X must have from 1 to {} rows and from 1 to {} columns, but has {} and {}",
                        most_rows, host::limits::columns, array.rows, array.columns));
    }
}

}  // namespace

host::Space points_of(const Numbers& array) {
    check_shape(array, host::limits::points);
    for (std::size_t cell = 0; cell < array.values.size(); ++cell) {
        check_cell(array, cell, "X", "a coordinate", Sign::any);
    }
    return {.data = host::PointSet{{array.values.begin(), array.values.end()},
                                   static_cast<Index>(array.columns)}};
}

host::Space distances_of(const Numbers& array) {
    check_shape(array, host::limits::matrix_side);
    for (std::size_t cell = 0; cell < array.values.size(); ++cell) {
        check_cell(array, cell, "X", "a distance", Sign::not_negative);
    }
    if (array.rows != array.columns) {
        throw Refusal(fmt::format(
            "X: a matrix must be square, but this one has {} rows and {} columns of distances",
            array.rows, array.columns));
    }
    return {.data = host::DistanceMatrix{{array.values.begin(), array.values.end()},
                                         static_cast<Index>(array.rows)}};
}

host::Table table_of(const std::string& name, std::vector<std::string> header,
                     const std::vector<std::vector<std::string>>& rows, const std::string& crs) {
    host::Grid grid(host::TextFile{name, "", "row"});
    if (rows.empty() || header.empty()) {
        grid.file().refuse(0, "it holds no data");
    }
    for (const std::vector<std::string>& row : rows) {
        grid.add_row(row);
    }
    return {std::move(grid), std::move(header), crs};
}

std::vector<std::array<double, 2>> inner_points(const std::vector<std::string>& polygons) {
    std::vector<std::array<double, 2>> points;
    for (const std::string& text : polygons) {
        const std::optional<std::vector<host::Polygon>> parts = host::parse_polygons(text);
        if (!parts) {
            throw Refusal("expected a polygon, but found " + host::in_quotes(text));
        }
        points.push_back(host::inner_point(*parts));
    }
    return points;
}

host::CostArray costs_of(const Numbers& array, bool per_unit) {
    for (std::size_t cell = 0; cell < array.values.size(); ++cell) {
        if (array.values[cell] != infinity) {
            check_cell(array, cell, "costs", "a cost", Sign::not_negative);
        }
    }
    return {{array.values.begin(), array.values.end()}, array.rows, array.columns, per_unit};
}

}  // namespace circa::python
