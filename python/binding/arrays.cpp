#include "arrays.hpp"

#include "core/text/strings.hpp"
#include "io/tables/inner_point.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <sys/mman.h>
#include <cmath>

namespace circa::python {
namespace {

using host::Sign;

/// Rows and columns count from 1, as in every other message.
template <class Number>
void check_cell(const Matrix<Number>& array, std::size_t cell, const char* name, const char* what,
                Sign sign) {
    const double value = array.values[cell];
    if (!host::is_usable(value, sign)) {
        throw Refusal(fmt::format(
            "{}, row {}, column {}: {}", name, cell / array.columns + 1, cell % array.columns + 1,
            host::why_unusable(value, std::isnan(value) ? "NaN" : fmt::format("{}", value), what)));
    }
}

template <class Number>
void check_shape(const Matrix<Number>& array, std::int64_t most_rows) {
    if (array.values.empty() || std::cmp_greater(array.rows, most_rows) ||
        array.columns > host::limits::columns) {
        throw Refusal(
            fmt::format("X must have from 1 to {} rows and from 1 to {} columns, but has {} and {}",
                        most_rows, host::limits::columns, array.rows, array.columns));
    }
}

}  // namespace

std::vector<double> large_vector(std::size_t room) {
    constexpr std::size_t page = 4096;
    std::vector<double> values;
    values.reserve(room);
    void* start = values.data();
    if (std::size_t bytes = room * sizeof(double);
        std::align(page, page, start, bytes) != nullptr) {
        madvise(start, bytes / page * page, MADV_HUGEPAGE);  // Only advice.
    }
    return values;
}

template <class Number>
void check_points(const Matrix<Number>& array) {
    check_shape(array, host::limits::points);
    for (std::size_t cell = 0; cell < array.values.size(); ++cell) {
        if (!(std::abs(double{array.values[cell]}) <= host::limits::magnitude)) {
            check_cell(array, cell, "X", "a coordinate", Sign::any);
        }
    }
}

template void check_points(const Matrix<float>&);
template void check_points(const Matrix<double>&);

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
    host::CostArray costs{large_vector(array.values.size()), array.rows, array.columns, per_unit,
                          false};
    for (std::size_t cell = 0; cell < array.values.size(); ++cell) {
        if (const double cost = array.values[cell]; cost == infinity) {
            costs.has_infinity = true;
        } else if (!(cost >= 0 && cost <= host::limits::magnitude)) {
            check_cell(array, cell, "costs", "a cost", Sign::not_negative);
        }
    }
    costs.values.assign(array.values.begin(), array.values.end());
    return costs;
}

}  // namespace circa::python
