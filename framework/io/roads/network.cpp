#include "io/roads/network.hpp"

#include "core/text/strings.hpp"
#include "io/formats/edge_table.hpp"
#include "io/formats/read_table.hpp"
#include "io/formats/readers.hpp"
#include "io/input/site_places.hpp"
#include "io/tables/ids.hpp"
#include "io/tables/json_file.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// The other options are for the clients and the sites.
ReadOptions edge_options(const ReadOptions& all) {
    ReadOptions own{.delimiter = all.delimiter, .decimal_mark = all.decimal_mark};
    for (const std::string role : network_roles) {
        if (const auto chosen = all.use.find(role); chosen != all.use.end()) {
            own.use[role == "length" ? "distance" : role] = chosen->second;
        }
    }
    return own;
}

NamedEdges edges_of_table(RoleTable roads, bool directed, ReadNotes& notes) {
    if (!roads.column_of("distance") && !roads.is_chosen("distance")) {
        const std::vector<Index> amounts = roads.free_amounts();
        if (!amounts.empty()) {
            roads.table().file().refuse(
                0,
                fmt::format(
                    "which column has the length of an edge? Add {}, or --use length= for 1 each",
                    use_option("length", roads.table(), amounts[0])));
        }
        roads.warn("it has no lengths, so every edge has the length 1");
    }
    warn_of_one_way_column(roads, directed);
    NamedEdges edges = named_edges(roads, false);
    roads.report(notes);
    return edges;
}

NamedEdges read_named_edges(const NetworkFile& file, ReadNotes& notes) {
    const ReadOptions options = edge_options(file.files->reading());
    Source source = file.files->open_lines("network", "");
    auto* text = std::get_if<TextFile>(&source);
    if (text != nullptr && looks_like_json(*text)) {
        source = geojson_lines(*text);
    } else if (text != nullptr &&
               (usual_format(*text) == "points" || usual_format(*text) == "edges")) {
        return edges_of_table(read_edge_table(std::move(*text), options), file.directed, notes);
    }
    if (auto* table = std::get_if<Table>(&source)) {
        return edges_of_table(edge_roles(std::move(*table), options), file.directed, notes);
    }
    if (file.directed && text != nullptr && usual_format(*text) != "dimacs") {
        text->refuse(0,
                     "--directed needs a table of edges, lines or DIMACS arcs, but this format has "
                     "no directions");
    }
    Space space = space_of(std::move(source), {});
    auto* list = std::get_if<EdgeList>(&space.data);
    if (list == nullptr) {
        throw Refusal("--network needs a graph; give a matrix of distances with --costs");
    }
    const Index count = list->vertex_count;
    return {std::move(*list), space.ids.empty() ? row_numbers(1, count) : std::move(space.ids)};
}

std::vector<Index> vertices_of(const Table& table, Index column, const IdLookup& lookup) {
    std::vector<Index> vertices(table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        vertices[row] = lookup.find(table.cell(row, column));
        if (vertices[row] < 0) {
            table.refuse_cell(row, column,
                              "the network has no node " + in_quotes(table.cell(row, column)));
        }
    }
    return vertices;
}

}  // namespace

void warn_of_one_way_column(RoleTable& roads, bool directed) {
    const std::optional<Index> column = roads.table().find({"oneway", "one_way"});
    if (column) {
        roads.warn(roads.titles({&*column, 1}) + " is not read: " +
                   (directed ? "with --directed, a road that goes both ways needs a row for each"
                             : "every road goes both ways, unless you add --directed"));
    }
}

Network read_network(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                     const NetworkFile& file, FacilityData& data, ReadNotes& notes) {
    const std::vector<std::string> keys{"node", "node_id", "nearest_node", "vertex"};
    const std::optional<Index> here = clients.by_name("node", keys);
    const std::optional<Index> there = &sites == &clients && !sites.column_of("site-node")
                                           ? here
                                           : sites.by_name("site-node", keys);
    if (!here && !there) {
        return read_road_lines(clients, sites, plants, file, data, notes);
    }
    if (!here || !there) {
        (here ? sites : clients)
            .table()
            .file()
            .refuse(0, fmt::format(
                           "the other table places its rows on the network by a column of nodes, "
                           "but this one has none; "
                           "add --use {}=COLUMN, or --use {}= to place both by their coordinates",
                           here ? "site-node" : "node", here ? "node" : "site-node"));
    }
    const std::optional<Index> of_plants =
        plants != nullptr ? plants->by_name("plant-node", keys) : std::nullopt;
    if (plants != nullptr && !of_plants) {
        plants->table().file().refuse(
            0,
            "the sites are placed on the network by a column of nodes, but the plants have none; "
            "add --use plant-node=COLUMN, or give --inbound-costs");
    }
    keep_incidental_places(clients, sites, data.source);
    NamedEdges edges = read_named_edges(file, notes);
    const IdLookup lookup(std::move(edges.ids));
    data.detail = fmt::format("a {}network of {}", file.directed ? "directed " : "",
                              counted(size_of(edges.list.edges), "edge"));
    return {std::move(edges.list), file.directed, vertices_of(clients.table(), *here, lookup),
            vertices_of(sites.table(), *there, lookup),
            of_plants ? vertices_of(plants->table(), *of_plants, lookup) : std::vector<Index>()};
}

}  // namespace circa::host
