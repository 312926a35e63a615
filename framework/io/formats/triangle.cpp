#include "io/formats/triangle.hpp"

#include "core/text/strings.hpp"
#include "io/tables/cell_numbers.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::host {
namespace {

/// The rows of distances, below any titles and a header.
struct TriangleBody {
    Index first_row = 0;
    std::optional<Index> header{};
    Index first_column = 0;  ///< 1 if the rows have labels.
};

TriangleBody find_body(const Grid& grid) {
    const Index last = grid.row_count() - 1;
    const auto is_word = [&](Index row) {
        return !looks_missing(grid.cell(row, 0)) && !looks_numeric(grid.cell(row, 0));
    };
    TriangleBody body{.first_column = is_word(last) ? 1 : 0};
    constexpr Index most_rows_above = 5;
    for (Index row = 0; row < std::min(last, most_rows_above); ++row) {
        const bool words = grid.numeric_cells(row) == 0 && is_word(row);
        const bool labels = !looks_numeric(grid.cell(row, 0)) && !grid.cell(row + 1, 0).empty() &&
                            grid.cell(row, 1) == grid.cell(row + 1, 0);
        if (grid.filled_cells(row) > 1 && (grid.numeric_cells(row) == 0 || labels) &&
            grid.used_width(row) >= 2 && (labels || words || grid.cell(row, 0).empty())) {
            body = {row + 1, row, labels ? 1 : body.first_column};
        }
    }
    return body;
}

std::vector<Index> filled_columns(const Grid& grid, Index row, Index first_column) {
    std::vector<Index> columns;
    for (Index column = first_column; column < grid.width(row); ++column) {
        if (!looks_missing(grid.cell(row, column))) {
            columns.push_back(column);
        }
    }
    return columns;
}

DistanceMatrix empty_matrix(const Grid& grid, std::int64_t size) {
    if (size > limits::matrix_side) {
        grid.refuse(-1, fmt::format("a matrix may have at most {} rows", limits::matrix_side));
    }
    return {std::vector<double>(size * size), static_cast<Index>(size)};
}

CellNumbers numbers_of_body(const Grid& grid, const TriangleBody& body, char decimal_mark) {
    std::vector<Index> columns(std::max({grid.width(body.first_row),
                                         grid.width(grid.row_count() - 1), body.first_column}) -
                               body.first_column);
    std::iota(columns.begin(), columns.end(), body.first_column);
    return {grid, body.first_row, columns, decimal_mark};
}

/// The pairs in the order (1, 2), (1, 3), ..., (2, 3), ...
std::optional<Space> read_condensed(const Grid& grid, char decimal_mark) {
    const Index first = grid.numeric_cells(0) == 0 && grid.row_count() > 1 ? 1 : 0;
    const bool in_row = grid.row_count() == first + 1;
    const std::int64_t count = in_row ? grid.used_width(first) : grid.row_count() - first;
    const std::int64_t size =
        std::llround((1 + std::sqrt(1 + 8.0 * static_cast<double>(count))) / 2);
    for (Index row = first; row < grid.row_count() && !in_row; ++row) {
        if (grid.used_width(row) != 1) {
            return std::nullopt;
        }
    }
    if (size < 3 || size * (size - 1) / 2 != count) {
        return std::nullopt;
    }
    CellNumbers numbers = numbers_of_body(grid, {first}, decimal_mark);
    DistanceMatrix matrix = empty_matrix(grid, size);
    for (Index a = 0, next = 0; a < size; ++a) {
        for (Index b = a + 1; b < size; ++b, ++next) {
            matrix.at(a, b) = matrix.at(b, a) = numbers.read(
                first + (in_row ? 0 : next), in_row ? next : 0, "a distance", Sign::not_negative);
        }
    }
    return Space{.data = std::move(matrix), .detail = "condensed as by pdist"};
}

/// The rows whose lengths rise from 1, or fall to 1, in steps of one.
struct TriangleRows {
    Index first = 0;
    Index count = 0;
    bool lower = false;
};

std::optional<TriangleRows> find_rows(const Grid& grid, const TriangleBody& body) {
    const auto length = [&](Index row) {
        return size_of(filled_columns(grid, row, body.first_column));
    };
    const Index end = grid.row_count() - (length(grid.row_count() - 1) == 0 ? 1 : 0);
    if (end - body.first_row < 2 || length(end - 1) == 0) {
        return std::nullopt;
    }
    const Index longest = length(end - 1);
    TriangleRows rows{.first = end - 1, .lower = longest > 1};
    const Index step = rows.lower ? -1 : 1;
    while (rows.first > body.first_row && length(rows.first) + step > 0 &&
           length(rows.first - 1) == length(rows.first) + step) {
        --rows.first;
    }
    rows.count = end - rows.first;
    for (Index row = body.first_row; row < rows.first; ++row) {
        if (grid.filled_cells(row) > 1 && grid.numeric_cells(row) > 0) {
            return std::nullopt;  // Only a title, the size or a label without distances may be
                                  // left.
        }
    }
    const bool whole = rows.count > 1 && (!rows.lower || rows.count == longest);
    return whole ? std::optional(rows) : std::nullopt;
}

/// Whether the rows begin or end with each point's own cell: they are all 0, or all 1 as in
/// similarities, or the labels above them say so.
bool has_diagonal(const Grid& grid, const TriangleBody& body, const TriangleRows& rows,
                  const CellNumbers& numbers) {
    bool zeros = true;
    bool ones = rows.count > 2;
    bool labelled = body.header && body.first_column > 0;
    for (Index row = rows.first; row < rows.first + rows.count; ++row) {
        const std::vector<Index> columns = filled_columns(grid, row, body.first_column);
        const Index edge = rows.lower ? columns.back() : columns[0];
        const std::optional<double> value = numbers.parse(grid.cell(row, edge));
        zeros = zeros && value == 0;
        ones = ones && value == 1 && std::ranges::all_of(columns, [&](Index column) {
                   return column == edge || numbers.parse(grid.cell(row, column)) < 1;
               });
        labelled = labelled && grid.cell(*body.header, edge) == grid.cell(row, 0);
    }
    return zeros || ones || labelled;
}

/// Without the diagonal, one point has no distances in its row; its label may be in the header
/// only.
std::vector<std::string> triangle_labels(const Grid& grid, const TriangleBody& body,
                                         const TriangleRows& rows, Index size) {
    std::vector<std::string> labels;
    const bool empty_first = rows.lower && rows.count < size && rows.first > body.first_row &&
                             grid.numeric_cells(rows.first - 1) <= (body.header ? 1 : 0);
    for (Index row = rows.first - (empty_first ? 1 : 0);
         row < grid.row_count() && body.first_column > 0; ++row) {
        labels.emplace_back(grid.cell(row, 0));
    }
    if (size_of(labels) == size || !body.header) {
        return size_of(labels) == size ? labels : std::vector<std::string>{};
    }
    std::vector<std::string> header;
    for (const Index column : filled_columns(grid, *body.header, 0)) {
        header.emplace_back(grid.cell(*body.header, column));
    }
    if (size_of(labels) + 1 == size && size_of(header) + 1 == size) {
        labels.insert(rows.lower ? labels.begin() : labels.end(),
                      rows.lower ? header.front() : header.back());
        return labels;
    }
    return size_of(header) == size ? header : std::vector<std::string>{};
}

}  // namespace

void clear_diagonal(const TextFile& file, Space& space) {
    auto& matrix = std::get<DistanceMatrix>(space.data);
    const double largest = std::ranges::max(matrix.values);
    Index filled = 0;
    Index full_marks = 0;
    for (Index point = 0; point < matrix.size; ++point) {
        const double own = std::exchange(matrix.at(point, point), 0);
        filled += own != 0 && own < infinity ? 1 : 0;
        full_marks += own == largest && (own == 1 || own == 100) ? 1 : 0;
    }
    if (full_marks == matrix.size && matrix.size > 1) {
        file.refuse(
            0,
            fmt::format(
                "its diagonal is {0} and nothing is larger, so these look like similarities; circa "
                "needs distances, such as {0} less the similarity, with 0 on the diagonal",
                largest));
    }
    if (filled > 0) {
        space.notes.warnings.push_back(
            printable(file.name) +
            ": its diagonal is not all 0, but each point is taken to be at 0 from itself. If these "
            "are similarities, turn them into distances; if the diagonal counts, give the file to "
            "a problem on sites with --costs");
    }
}

std::optional<Space> read_triangle(const Grid& grid, char decimal_mark) {
    if (std::optional<Space> condensed = read_condensed(grid, decimal_mark)) {
        return condensed;
    }
    const TriangleBody body = find_body(grid);
    const std::optional<TriangleRows> rows = find_rows(grid, body);
    if (!rows) {
        return std::nullopt;
    }
    CellNumbers numbers = numbers_of_body(grid, {rows->first, {}, body.first_column}, decimal_mark);
    const bool diagonal = has_diagonal(grid, body, *rows, numbers);
    if (!diagonal && !rows->lower &&
        numbers.parse(grid.cell(rows->first, body.first_column)) == 0) {
        return std::nullopt;  // Rather a square matrix that was cut short.
    }
    const Index skipped = diagonal ? 0 : 1;
    DistanceMatrix matrix = empty_matrix(grid, rows->count + skipped);
    for (Index i = 0; i < rows->count; ++i) {
        const Index from = rows->lower ? i + skipped : i;
        Index to = rows->lower ? 0 : i + skipped;
        for (const Index column : filled_columns(grid, rows->first + i, body.first_column)) {
            matrix.at(from, to) = matrix.at(to, from) =
                numbers.read(rows->first + i, column, "a distance", Sign::not_negative);
            ++to;
        }
    }
    std::vector<std::string> ids = triangle_labels(grid, body, *rows, matrix.size);
    Space space{.data = std::move(matrix),
                .ids = std::move(ids),
                .detail = rows->lower ? "a lower triangle" : "an upper triangle"};
    clear_diagonal(grid.file(), space);
    return space;
}

}  // namespace circa::host
