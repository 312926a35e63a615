#include "io/roads/edge_file.hpp"

#include "core/text/strings.hpp"
#include "io/formats/edge_table.hpp"
#include "io/formats/read_table.hpp"
#include "io/formats/readers.hpp"
#include "io/roads/length_units.hpp"
#include "io/tables/json_file.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// The other options are for the clients and the sites.
ReadOptions edge_options(const ReadOptions& all) {
    ReadOptions own{.delimiter = all.delimiter, .decimal_mark = all.decimal_mark};
    for (const std::string role : {"from", "to", "length"}) {
        if (const auto chosen = all.use.find(role); chosen != all.use.end()) {
            own.use[role == "length" ? "distance" : role] = chosen->second;
        }
    }
    return own;
}

/// In an undirected graph, OSMnx sorts u and v, and keeps a one-way street's true ends in "from"
/// and "to".
RoleTable with_true_ends(const RoleTable& roads, ReadOptions options) {
    const Table& table = roads.table();
    const std::optional<Index> first = roads.column_of("from");
    if (roads.is_chosen("from") || roads.is_chosen("to") || !first || table.key(*first) != "u" ||
        !table.find({"from"}) || !table.find({"to"})) {
        return roads;
    }
    options.use.insert({{"from", "from"}, {"to", "to"}});
    return edge_roles(table, options);
}

void require_lengths(RoleTable& roads) {
    if (roads.column_of("distance") || roads.is_chosen("distance")) {
        return;
    }
    std::vector<Index> amounts = roads.free_amounts();
    std::ranges::stable_partition(amounts, [&](Index column) {
        const std::string& key = roads.table().key(column);
        return key.find("len") != std::string::npos || key.find("time") != std::string::npos ||
               !unit_in_name(key).empty();
    });
    if (!amounts.empty()) {
        roads.table().file().refuse(
            0, fmt::format(
                   "which column has the length of an edge? Add {}, or --use length= for 1 each",
                   use_option("length", roads.table(), amounts[0])));
    }
    roads.warn("it has no lengths, so every edge has the length 1");
}

}  // namespace

EdgeFile::EdgeFile(const RoadOptions& options, ReadNotes& notes) {
    const ReadOptions reading = edge_options(options.files->reading());
    Source source = options.files->open("network", options.wishes());
    if (std::holds_alternative<StreetMap>(source)) {
        throw Refusal(
            "places join OpenStreetMap by their coordinates; to set the columns of nodes aside, "
            "add --use node= --use site-node=");
    }
    options.require_no_profile();
    auto* text = std::get_if<TextFile>(&source);
    if (text != nullptr && looks_like_json(*text)) {
        source = geojson_lines(*text);
    } else if (text != nullptr &&
               (usual_format(*text) == "points" || usual_format(*text) == "edges")) {
        read_edges(read_edge_table(std::move(*text), reading), options, notes);
        return;
    }
    if (auto* table = std::get_if<Table>(&source)) {
        read_edges(edge_roles(std::move(*table), reading), options, notes);
        return;
    }
    const bool is_directed = options.directions != DirectionUse::ignored;
    if (is_directed && text != nullptr && usual_format(*text) != "dimacs") {
        text->refuse(0,
                     "--directed needs a table of edges, lines or DIMACS arcs, but this format has "
                     "no directions");
    }
    Space space = space_of(std::move(source), {});
    const auto* list = std::get_if<EdgeList>(&space.data);
    if (list == nullptr) {
        throw Refusal("--network needs a graph; give a matrix of distances with --costs");
    }
    graph.vertex_count = list->vertex_count;
    for (const auto& [from, to, length] : list->edges) {
        graph.roads.push_back({from, to, length, is_directed ? infinity : length});
    }
    if (!space.ids.empty()) {
        names_.emplace(std::move(space.ids));
    }
}

void EdgeFile::read_edges(RoleTable roads, const RoadOptions& options, ReadNotes& notes) {
    options.files->request().watch("reading the roads");
    if (options.directions == DirectionUse::followed) {
        roads = with_true_ends(roads, edge_options(options.files->reading()));
    }
    const std::optional<Index> length = roads.column_of("distance");
    const Directions directions(roads, options.directions, length);
    require_lengths(roads);
    NamedEdges edges =
        named_edges(roads, false, directions.has_signed_lengths() ? Sign::any : Sign::not_negative);
    options.files->request().watch("reading the roads");
    graph.vertex_count = edges.list.vertex_count;
    for (Index row = 0; const Edge& edge : edges.list.edges) {
        const auto [forward, backward] = directions.lengths(row++, edge.length);
        graph.roads.push_back({edge.a, edge.b, forward, backward});
    }
    names_.emplace(std::move(edges.ids));
    unit = length ? unit_in_name(roads.table().name(*length)) : "";
    roads.report(notes);
}

std::vector<Index> EdgeFile::vertices_of(const Table& table, Index column) const {
    std::vector<Index> vertices(table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::string_view cell = table.cell(row, column);
        const double number = names_ ? names_->find(cell) + 1 : parse_real(cell).value_or(0);
        if (!(number >= 1 && number <= graph.vertex_count) || number != std::floor(number)) {
            table.refuse_cell(row, column, "the network has no node " + in_quotes(cell));
        }
        vertices[row] = static_cast<Index>(number) - 1;
    }
    return vertices;
}

}  // namespace circa::host
