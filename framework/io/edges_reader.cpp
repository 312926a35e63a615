#include "io/cell_numbers.hpp"
#include "io/readers.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <set>
#include <unordered_map>

namespace circa::host {
namespace {

/// Which rows and columns hold the edges.
struct EdgeLayout {
    Index first_row = 0;
    std::vector<std::string> names{};  ///< In lower case; empty without a header.
    std::vector<Index> columns{};      ///< Both ends, then the length if there is one.
};

std::optional<Index> column_among(const std::vector<std::string>& names,
                                  const std::set<std::string>& wanted) {
    const auto found =
        std::ranges::find_if(names, [&](const auto& name) { return wanted.contains(name); });
    return found == names.end() ? std::nullopt
                                : std::optional(static_cast<Index>(found - names.begin()));
}

std::vector<Index> usual_columns(const std::vector<std::string>& names) {
    const auto from =
        column_among(names, {"from", "source", "src", "node1", "vertex1", "origin", "start"});
    const auto to =
        column_among(names, {"to", "target", "dst", "node2", "vertex2", "destination", "end"});
    if (!from || !to) {
        return {};
    }
    std::vector<Index> columns{*from, *to};
    if (const auto length = column_among(names, {"length", "weight", "distance", "cost", "w"})) {
        columns.push_back(*length);
    } else if (names.size() == 3 && !column_among(names, {"", "id", "type", "label"})) {
        columns.push_back(3 - *from - *to);
    }
    return columns;
}

/// A row of words is a header if it has the usual names, or if the rows below have numbers.
void find_edge_header(const Grid& grid, const ReadOptions& options, EdgeLayout& layout) {
    const Index last = grid.row_count() - 1;
    const auto is_title = [&](Index row) {
        const std::string_view first = grid.cell(row, 0);
        return first.starts_with('#') || first.starts_with('%') ||
               (grid.numeric_cells(row) == 0 &&
                (grid.filled_cells(row) == 1 || grid.width(row) != grid.usual_width()));
    };
    while (layout.first_row < last && is_title(layout.first_row)) {
        ++layout.first_row;
    }
    const Index row = layout.first_row;
    std::vector<std::string> names(grid.used_width(row));
    for (Index column = 0; column < size_of(names); ++column) {
        names[column] = lower_case(grid.cell(row, column));
    }
    const bool above_numbers =
        row < last && grid.numeric_cells(row + 1) > 0 && grid.numeric_cells(last) > 0;
    const bool chosen = !options.columns.empty() && !parse_integer(options.columns[0]);
    if (grid.numeric_cells(row) == 0 &&
        (above_numbers || chosen || !usual_columns(names).empty())) {
        layout.names = std::move(names);
        ++layout.first_row;
    }
}

Index edge_column(const Grid& grid, const EdgeLayout& layout, const std::string& name) {
    if (const auto column = column_among(layout.names, {lower_case(name)})) {
        return *column;
    }
    const auto position = parse_integer(name);
    if (!position || *position < 1 || *position > grid.usual_width()) {
        grid.file().refuse(0, unknown_name("column", name, layout.names));
    }
    return static_cast<Index>(*position - 1);
}

EdgeLayout find_edge_layout(const Grid& grid, const ReadOptions& options) {
    EdgeLayout layout;
    find_edge_header(grid, options, layout);
    if (layout.first_row == grid.row_count()) {
        grid.file().refuse(0, "it has a header but no edges");
    }
    for (const std::string& name : options.columns) {
        layout.columns.push_back(edge_column(grid, layout, name));
    }
    if (layout.columns.size() == 1 || layout.columns.size() > 3) {
        throw Refusal("for edges, --columns names both ends and optionally the length");
    }
    if (layout.columns.empty()) {
        layout.columns = usual_columns(layout.names);
    }
    if (layout.columns.empty()) {
        Index width = size_of(layout.names);
        for (Index row = layout.first_row; row < grid.row_count(); ++row) {
            width = std::max(width, grid.used_width(row));
            if (width > 3) {
                grid.refuse(row,
                            "an edge has two ends and optionally a length, but there are more "
                            "cells here; choose them with --columns");
            }
        }
        layout.columns = width == 3 ? std::vector<Index>{0, 1, 2} : std::vector<Index>{0, 1};
    }
    return layout;
}

/// Numbered vertices go in numeric order; named ones stay in the order of their first mention.
void sort_if_numbered(EdgeList& list, std::vector<std::string>& ids) {
    std::vector<std::pair<std::int64_t, Index>> order;
    for (const std::string& id : ids) {
        const std::optional<std::int64_t> number = parse_integer(id);
        if (!number) {
            return;
        }
        order.emplace_back(*number, size_of(order));
    }
    std::ranges::sort(order);
    std::vector<Index> rank(ids.size());
    std::vector<std::string> sorted;
    for (const auto& [number, vertex] : order) {
        rank[vertex] = size_of(sorted);
        sorted.push_back(std::move(ids[vertex]));
    }
    for (Edge& edge : list.edges) {
        edge = {rank[edge.a], rank[edge.b], edge.length};
    }
    ids = std::move(sorted);
}

}  // namespace

Space read_edges(TextFile&& file, const ReadOptions& options) {
    const Grid grid(std::move(file), options.delimiter);
    const EdgeLayout layout = find_edge_layout(grid, options);
    const std::span length_column = std::span(layout.columns).subspan(2);
    const CellNumbers reader(grid, layout.first_row, length_column, options.decimal_mark);
    std::unordered_map<std::string_view, Index> vertices;
    std::vector<std::string> ids;
    const auto vertex = [&](Index row, Index column) {
        const std::string_view name = grid.cell(row, column);
        if (name.empty()) {
            grid.refuse(row,
                        fmt::format("an edge needs two ends, but column {} is empty", column + 1));
        }
        const auto [place, is_new] = vertices.emplace(name, size_of(ids));
        if (is_new) {
            ids.emplace_back(name);
        }
        return place->second;
    };
    EdgeList list;
    for (Index row = layout.first_row; row < grid.row_count(); ++row) {
        Edge edge{vertex(row, layout.columns[0]), vertex(row, layout.columns[1])};
        if (!length_column.empty()) {
            edge.length = reader.read(row, length_column[0], "a length", Sign::not_negative);
        }
        list.edges.push_back(edge);
    }
    list.vertex_count = size_of(ids);
    sort_if_numbered(list, ids);
    return {.data = std::move(list), .ids = std::move(ids)};
}

}  // namespace circa::host
