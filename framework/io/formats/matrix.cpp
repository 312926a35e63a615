#include "core/text/strings.hpp"
#include "io/formats/osrm.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/triangle.hpp"
#include "io/tables/cell_numbers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/roles.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>

namespace circa::host {
namespace {

/// Where the numbers are: they are the last `size` rows, from `first_column` on.
struct MatrixLayout {
    Index size = 0;
    Index first_row = 0;
    Index first_column = 0;
    bool has_header = false;
};

/// Skips titles and a line that only gives the size. The rest must be a square, with or without
/// a row and a column of labels, which may themselves be numbers.
MatrixLayout find_layout(const Grid& grid) {
    const Index last = grid.row_count() - 1;
    const Index width = std::max(grid.used_width(last), grid.used_width(std::max(0, last - 1)));
    Index top = 0;
    while (top < last && width > 1 &&
           (grid.filled_cells(top) == 1 ||
            (grid.numeric_cells(top) == 0 && grid.numeric_cells(top + 1) == 0))) {
        ++top;
    }
    const Index rows = grid.row_count() - top;
    const bool words_left = !looks_numeric(grid.cell(last, 0)) && !grid.cell(last, 0).empty() &&
                            !looks_numeric(grid.cell(std::max(top, last - 1), 0));
    const bool corner = rows > 1 && !looks_numeric(grid.cell(top, 0)) &&
                        grid.cell(top + 1, 0) == grid.cell(top, 1) &&
                        grid.cell(last, 0) == grid.cell(top, width - 1);
    // Without a corner, only a run from 0 or 1 beside a zero diagonal passes for labels: a matrix
    // that was cut short must not.
    const auto numbers = [&](std::string_view last_label, Index count, Index row, Index column) {
        const std::int64_t first = parse_integer(grid.cell(top, 0)).value_or(-1);
        return (first == 0 || first == 1) && parse_integer(last_label) == first + count - 1 &&
               parse_real(grid.cell(row, column)) == 0;
    };
    const bool header =
        grid.numeric_cells(top) == 0 || corner ||
        (rows == width + 1 && numbers(grid.cell(top, width - 1), width, top + 1, 0));
    const Index size = rows - (header ? 1 : 0);
    const bool labels = words_left || corner ||
                        (width == size + 1 && (header ? grid.used_width(top) < width
                                                      : numbers(grid.cell(last, 0), rows, top, 1)));
    if (size != width - (labels ? 1 : 0) || size == 0) {
        grid.refuse(last,
                    fmt::format("a matrix must be square, but this one has {} and {} of distances",
                                counted(size, "row"), counted(width - (labels ? 1 : 0), "column")));
    }
    if (size > limits::matrix_side) {
        grid.refuse(last, fmt::format("a matrix may have at most {} rows", limits::matrix_side));
    }
    return {size, grid.row_count() - size, labels ? 1 : 0, header};
}

std::vector<std::string> column_labels(const Grid& grid, const MatrixLayout& layout) {
    std::vector<std::string> labels;
    const Index header = layout.first_row - 1;
    if (layout.has_header) {
        for (Index i = 0; i < layout.size; ++i) {
            labels.emplace_back(
                grid.cell(header, std::max(0, grid.used_width(header) - layout.size) + i));
        }
    }
    return labels;
}

/// The grid's column for each row's point: by label if the columns have the rows' labels in
/// another order, and by position otherwise.
std::vector<Index> column_order(const std::vector<std::string>& rows,
                                const std::vector<std::string>& columns,
                                const MatrixLayout& layout) {
    std::vector<Index> by_position(layout.size);
    std::iota(by_position.begin(), by_position.end(), layout.first_column);
    std::map<std::string, Index> places;
    for (Index i = 0; i < size_of(columns); ++i) {
        places.emplace(columns[i], layout.first_column + i);
    }
    std::vector<Index> by_label;
    for (const std::string& label : rows) {
        if (const auto place = places.extract(label)) {
            by_label.push_back(place.mapped());
        }
    }
    return size_of(by_label) == layout.size ? by_label : by_position;
}

/// No route is free in one direction for every pair: such zeros only fill the unused half.
void mirror_half_of_zeros(const TextFile& file, Space& space) {
    auto& matrix = std::get<DistanceMatrix>(space.data);
    bool above = false;
    bool below = false;
    for (Index a = 0; a < matrix.size && !(above && below); ++a) {
        for (Index b = 0; b < a; ++b) {
            below = below || matrix.at(a, b) != 0;
            above = above || matrix.at(b, a) != 0;
        }
    }
    if (above == below || matrix.size < 3) {
        return;
    }
    for (Index a = 0; a < matrix.size; ++a) {
        for (Index b = 0; b < a; ++b) {
            matrix.at(a, b) = matrix.at(b, a) = matrix.at(a, b) + matrix.at(b, a);
        }
    }
    space.notes.warnings.push_back(
        fmt::format("{}: its {} triangle is all zeros, so the other one serves for both directions",
                    printable(file.name), above ? "lower" : "upper"));
}

Space read_route_matrix(const TextFile& file, const RoleChoices& use) {
    check_role_choices(use, {"distance"});
    const std::vector<RouteTable> tables = read_osrm(file);
    const RouteTable& table =
        route_table(file, tables, "distance", use.empty() ? "" : use.begin()->second);
    if (table.rows != table.columns) {
        file.refuse(0, fmt::format("a matrix must be square, but this one has {} and {}",
                                   counted(table.rows, "row"), counted(table.columns, "column")));
    }
    DistanceMatrix matrix{table.values, table.rows};
    check_components(file, matrix, {});
    return {.data = std::move(matrix), .detail = table.name};
}

Space read_square(const Grid& grid, char decimal_mark) {
    const MatrixLayout layout = find_layout(grid);
    const Index width = layout.first_column + layout.size;
    std::vector<std::string> ids;
    for (Index row = layout.first_row; row < grid.row_count(); ++row) {
        if (grid.width(row) < width || grid.used_width(row) > width) {
            grid.refuse(row, fmt::format("this row has {}, but a row of this matrix needs {}",
                                         counted(grid.used_width(row), "cell"), width));
        }
        if (layout.first_column > 0) {
            ids.emplace_back(grid.cell(row, 0));
        }
    }
    const std::vector<std::string> header = column_labels(grid, layout);
    const std::vector<Index> columns = column_order(ids, header, layout);
    CellNumbers reader(grid, layout.first_row, columns, decimal_mark);
    DistanceMatrix matrix{std::vector<double>(columns.size() * columns.size()), layout.size};
    for (Index from = 0; from < layout.size; ++from) {
        matrix.at(from, from) =
            reader.parse(grid.cell(layout.first_row + from, columns[from])).value_or(0);
        for (Index to = 0; to < layout.size; ++to) {
            if (from != to) {
                matrix.at(from, to) = reader.read(layout.first_row + from, columns[to],
                                                  "a distance", Sign::not_negative);
            }
        }
    }
    Space space{.data = std::move(matrix), .ids = ids.empty() ? header : ids};
    clear_diagonal(grid.file(), space);
    return space;
}

}  // namespace

void check_components(const TextFile& file, DistanceMatrix& matrix,
                      const std::vector<std::string>& ids) {
    std::vector<Index> first_reached(matrix.size);
    for (Index a = 0; a < matrix.size; ++a) {
        matrix.at(a, a) = 0;
        while (matrix.at(a, first_reached[a]) == infinity) {
            ++first_reached[a];
        }
    }
    const auto id = [&](Index point) {
        return in_quotes(ids.empty() ? std::to_string(point + 1) : ids[point]);
    };
    for (Index a = 0; a < matrix.size; ++a) {
        for (Index b = 0; b < matrix.size; ++b) {
            if ((matrix.at(a, b) < infinity) != (first_reached[a] == first_reached[b])) {
                file.refuse(0, fmt::format("the routes between {} and {} do not fit the others: "
                                           "\"no route\" must part the points into groups, with "
                                           "every route inside each; or give a large distance",
                                           id(a), id(b)));
            }
        }
    }
}

Space read_matrix(TextFile&& file, const ReadOptions& options) {
    if (looks_like_osrm(file)) {
        return read_route_matrix(file, options.use);
    }
    check_role_choices(options.use, {});
    const Grid grid(std::move(file), options.delimiter);
    if (std::optional<Space> triangle = read_triangle(grid, options.decimal_mark)) {
        return std::move(*triangle);
    }
    Space space = read_square(grid, options.decimal_mark);
    mirror_half_of_zeros(grid.file(), space);
    return space;
}

}  // namespace circa::host
