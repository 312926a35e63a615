#include "io/formats/edge_table.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <set>
#include <unordered_map>

namespace circa::host {
namespace {

/// A row of words is a header if it has the usual names, or if the rows below have numbers.
Table table_of_edges(Grid grid, const ReadOptions& options) {
    const Index last = grid.row_count() - 1;
    const auto is_title = [&](Index row) {
        const std::string_view first = grid.cell(row, 0);
        return first.starts_with('#') || first.starts_with('%') ||
               (grid.numeric_cells(row) == 0 &&
                (grid.filled_cells(row) == 1 || grid.width(row) != grid.usual_width()));
    };
    Index row = 0;
    while (row < last && is_title(row)) {
        ++row;
    }
    std::vector<std::string> names(grid.used_width(row));
    for (Index column = 0; column < size_of(names); ++column) {
        names[column] = grid.cell(row, column);
    }
    const bool above_numbers =
        row < last && grid.numeric_cells(row + 1) > 0 && grid.numeric_cells(last) > 0;
    const auto is_name = [](const std::string& text) {
        return !text.empty() && !parse_integer(text);
    };
    const bool chosen = std::ranges::any_of(options.columns, is_name) ||
                        std::ranges::any_of(options.use, is_name, &RoleChoices::value_type::second);
    if (grid.numeric_cells(row) == 0 && (above_numbers || chosen || usual_ends(names))) {
        ++row;
    } else {
        names.clear();
    }
    if (row > last) {
        grid.file().refuse(0, "it has a header but no edges");
    }
    for (Index record = row; record <= last; ++record) {
        names.resize(std::max({size_of(names), grid.used_width(record), 2}));
    }
    return {std::move(grid), row, std::move(names), options.decimal_mark};
}

/// --columns, and the roles of a table of costs, are other ways to say the same.
RoleChoices edge_choices(const ReadOptions& options) {
    check_role_choices(options.use, {"from", "to", "distance", "client", "facility", "cost"});
    if (options.columns.size() == 1 || options.columns.size() > 3) {
        throw Refusal("for edges, --columns names both ends and optionally the length");
    }
    RoleChoices use = options.use;
    constexpr std::array roles{"from", "to", "distance"};
    constexpr std::array synonyms{"client", "facility", "cost"};
    for (std::size_t i = 0; i < roles.size(); ++i) {
        if (use.contains(synonyms.at(i))) {
            use.emplace(roles.at(i), use.at(synonyms.at(i)));
        }
        if (!options.columns.empty()) {
            use.emplace(roles.at(i), i < options.columns.size() ? options.columns[i] : "");
        }
    }
    return use;
}

/// Returns whether the ends were known by name, rather than taken by position.
bool find_ends(RoleTable& roles) {
    const Table& table = roles.table();
    const auto usual = usual_ends(table.names());
    const bool named = usual || (roles.column_of("from") && roles.column_of("to"));
    const std::vector<Index> filled = roles.free_columns(
        [&](Index column) { return column > 0 || !table.has_header() || !table.name(0).empty(); });
    for (Index row = 0; row < table.row_count() && !named && filled.size() > 3; ++row) {
        if (row + 1 == table.row_count() || !table.cell(row, filled[3]).empty()) {
            table.refuse(row,
                         "an edge has two ends and optionally a length, but there are more "
                         "cells here; choose the ends with --use from=COLUMN --use to=COLUMN");
        }
    }
    auto next = filled.begin();
    for (const auto& [role, end] : {std::pair("from", 0), std::pair("to", 1)}) {
        if (!roles.column_of(role) && !usual && next == filled.end()) {
            table.file().refuse(0, "an edge needs two ends, but the table has one column");
        }
        if (!roles.column_of(role)) {
            roles.assign(role, usual ? usual->at(end) : *next++);
        }
    }
    return named;
}

void find_length(RoleTable& roles, bool ends_named) {
    const Table& table = roles.table();
    if (roles.is_chosen("distance")) {
        return;
    }
    static const std::set<std::string> usual{"length", "weight", "distance", "cost", "w"};
    const auto named = roles.free_columns([&](Index c) { return usual.contains(table.key(c)); });
    const auto rest = roles.free_columns([&](Index column) {
        return !ends_named || (table.width() == 3 && !table.key(column).empty() &&
                               table.key(column) != "id" && table.key(column) != "type" &&
                               table.key(column) != "label" && table.is_numeric(column));
    });
    if (!named.empty() || !rest.empty()) {
        roles.assign("distance", named.empty() ? rest[0] : named[0]);
    }
}

void sort_if_numbered(NamedEdges& edges) {
    std::vector<std::pair<std::int64_t, Index>> order;
    for (const std::string& id : edges.ids) {
        const std::optional<std::int64_t> number = parse_integer(id);
        if (!number) {
            return;
        }
        order.emplace_back(*number, size_of(order));
    }
    std::ranges::sort(order);
    std::vector<Index> rank(order.size());
    std::vector<std::string> sorted;
    for (const auto& [number, vertex] : order) {
        rank[vertex] = size_of(sorted);
        sorted.push_back(std::move(edges.ids[vertex]));
    }
    for (Edge& edge : edges.list.edges) {
        edge = {rank[edge.a], rank[edge.b], edge.length};
    }
    edges.ids = std::move(sorted);
}

/// A data frame turns the numbers of one column into 1.0, 2.0, ..., which are the same ends.
std::string_view without_point_zero(std::string_view name) {
    const std::string_view whole = name.substr(0, name.size() - (name.ends_with(".0") ? 2 : 0));
    return whole.size() < name.size() && parse_integer(whole) ? whole : name;
}

}  // namespace

std::optional<std::array<Index, 2>> usual_ends(const std::vector<std::string>& names) {
    static const std::array<std::set<std::string>, 2> words{
        {{"from", "source", "src", "node1", "vertex1", "origin", "start", "u", "input"},
         {"to", "target", "dst", "node2", "vertex2", "destination", "dest", "end", "v"}}};
    std::array<Index, 2> ends{};
    for (std::size_t end = 0; end < 2; ++end) {
        const auto found = std::ranges::find_if(names, [&](const std::string& name) {
            const std::vector<std::string> own = column_words(name);
            return !own.empty() && words.at(end).contains(own[0]) &&
                   (own.size() == 1 || own.back() == "node" || is_generic_id_name(own.back()));
        });
        if (found == names.end()) {
            return std::nullopt;
        }
        ends.at(end) = static_cast<Index>(found - names.begin());
    }
    return ends;
}

bool names_two_ends(const Table& table) {
    const auto ends = usual_ends(table.names());
    const auto is_plain = [&](Index column) {
        return std::ranges::count(std::array{"u", "v", "start", "end", "input"},
                                  table.key(column)) == 0;
    };
    return ends && std::ranges::all_of(*ends, is_plain);
}

RoleTable read_edge_table(TextFile&& file, const ReadOptions& options) {
    std::optional<Table> table = networkx_table(file);
    if (!table) {
        table = table_of_edges(Grid(std::move(file), options.delimiter), options);
    }
    return edge_roles(std::move(*table), options);
}

RoleTable edge_roles(Table table, const ReadOptions& options) {
    RoleTable roles(std::make_shared<const Table>(std::move(table)), edge_choices(options),
                    {"from", "to", "distance"});
    find_length(roles, find_ends(roles));
    return roles;
}

NamedEdges named_edges(const RoleTable& roles, bool allow_no_route, Sign sign) {
    const Table& table = roles.table();
    NamedEdges edges;
    std::unordered_map<std::string_view, Index> vertices;
    const auto vertex = [&](Index row, Index column) {
        const std::string_view name = without_point_zero(table.cell(row, column));
        if (name.empty()) {
            table.refuse(row,
                         fmt::format("an edge needs two ends, but column {} is empty", column + 1));
        }
        const auto [place, is_new] = vertices.emplace(name, size_of(edges.ids));
        if (is_new) {
            edges.ids.emplace_back(name);
        }
        return place->second;
    };
    const Index from = roles.column_of("from").value_or(0);
    const Index to = roles.column_of("to").value_or(1);
    for (Index row = 0; row < table.row_count(); ++row) {
        edges.list.edges.push_back({vertex(row, from), vertex(row, to)});
    }
    if (const std::optional<Index> length = roles.column_of("distance")) {
        CellNumbers numbers = table.cell_numbers({&*length, 1});
        for (Index row = 0; row < table.row_count(); ++row) {
            edges.list.edges[row].length =
                allow_no_route ? table.number_or_infinity(numbers, row, *length, "a distance")
                               : table.number(numbers, row, *length, "a length", sign);
        }
    }
    edges.list.vertex_count = size_of(edges.ids);
    sort_if_numbered(edges);
    return edges;
}

}  // namespace circa::host
