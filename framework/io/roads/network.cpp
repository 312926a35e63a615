#include "io/roads/network.hpp"

#include "core/text/strings.hpp"
#include "io/input/site_places.hpp"
#include "io/roads/edge_file.hpp"
#include "io/roads/street_file.hpp"
#include "io/tables/places.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// A table, and its column of nodes.
using NodeColumn = std::pair<const Table*, Index>;

/// A header may announce far more vertices than the roads and the places use.
void drop_unused_vertices(RoadGraph& graph, Network& network) {
    std::vector<Index*> mentions;
    if (graph.vertex_count <= 2 * size_of(graph.roads)) {
        return;
    }
    for (Road& road : graph.roads) {
        mentions.insert(mentions.end(), {&road.from, &road.to});
    }
    for (std::vector<Index>* places : {&network.sites, &network.clients, &network.plants}) {
        std::ranges::for_each(*places, [&](Index& vertex) { mentions.push_back(&vertex); });
    }
    std::ranges::sort(mentions, {}, [](const Index* vertex) { return *vertex; });
    graph.vertex_count = 0;
    for (Index last = -1; Index * vertex : mentions) {
        graph.vertex_count += Index{std::exchange(last, *vertex) != *vertex};
        *vertex = graph.vertex_count - 1;
    }
}

/// `columns` are those of the sites, the clients, and perhaps the plants.
void join_by_nodes(std::span<const NodeColumn> columns, const RoadOptions& options,
                   Network& network) {
    if (options.join || options.files->has("snap")) {
        throw Refusal(
            "--snap and --join are for places with coordinates, but these have a column of nodes");
    }
    EdgeFile file(options, network.notes);
    const auto vertices = [&](std::size_t i) {
        return i < columns.size() ? file.vertices_of(*columns[i].first, columns[i].second)
                                  : std::vector<Index>();
    };
    network.clients = vertices(1);
    network.sites = vertices(0);
    network.plants = vertices(2);
    drop_unused_vertices(file.graph, network);
    network.description = counted(size_of(file.graph.roads), "edge");
    network.unit = file.unit;
    network.snap = "node";
    network.graph = std::make_shared<const RoadGraph>(std::move(file.graph));
}

void join_by_places(const PlacesToJoin& places, const SourceData& source,
                    const RoadOptions& options, Network& network) {
    Streets streets = read_streets(options, source.in_degrees, source.crs, network.notes);
    options.files->request().watch("joining the places to the roads");
    network.far = far_from_roads(streets.map);
    network.joined = options.snaps_to_vertices ? join_at_vertices(streets.map, places)
                                               : join_at_roads(streets.map, places);
    const auto clients = network.joined.vertices.begin() + places.site_count;
    network.sites.assign(network.joined.vertices.begin(), clients);
    network.clients.assign(clients, clients + places.client_count);
    network.plants.assign(clients + places.client_count, network.joined.vertices.end());
    network.description = std::move(streets.description);
    network.unit = std::move(streets.unit);
    network.snap = options.snaps_to_vertices ? "vertex" : "road";
    network.streets = std::make_shared<const StreetMap>(std::move(streets.map));
    network.graph = {network.streets, &network.streets->graph};
}

/// `places` stands for all that the tables contribute. It reads the network unless the last
/// scenario had the same.
std::shared_ptr<Network> recalled(std::string places, const RoadOptions& options,
                                  const std::function<void(Network&)>& read) {
    const InputRequest& request = options.files->request();
    std::vector<Option> deciding = road_options();
    deciding.insert(deciding.end(),
                    {{"sheet", "", ""}, {"delimiter", "", ""}, {"decimal", "", ""}});
    for (const Option& option : deciding) {
        places += fmt::format("\n{} {}", request.options.has(option.name),
                              fmt::join(request.options.texts(option.name), "\n"));
    }
    const RoleChoices& use = options.files->reading().use;
    for (const std::string role : network_roles) {
        places += use.contains(role) ? role + "=" + use.at(role) : "\n";
    }
    RoadMemory own;
    RoadMemory& memory = request.road_memory ? *request.road_memory : own;
    if (!memory.network || memory.key != places) {
        const auto network = std::make_shared<Network>();
        network->toward_site = options.files->has("toward-site");
        read(*network);
        memory.network = network;
        memory.key = std::move(places);
    }
    return memory.network;
}

void warn_of_far_rows(RoleTable& table, std::span<const double> moves, const Network& network) {
    const auto count =
        std::ranges::count_if(moves, [&](double move) { return move > network.far; });
    if (const auto farthest = std::ranges::max_element(moves); count > 0) {
        table.warn(fmt::format(
            "{} far from the network: {} {} is {:.4g}{} from its nearest {}, and that way is not "
            "counted",
            count > 1 ? fmt::format("{} rows lie", count) : "a row lies", table.table().file().unit,
            table.table().line(static_cast<Index>(farthest - moves.begin())), *farthest,
            network.streets->degrees ? " km" : "", network.snap));
    }
}

std::shared_ptr<Network> network_by_places(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                                           const RoadOptions& options, FacilityData& data) {
    const ReadOptions& reading = options.files->reading();
    if (reading.columns.empty() && !incidental_places(clients)) {
        clients.table().file().refuse(
            0,
            "to be placed on the network it needs a column \"node\", or two coordinates; for "
            "another name, add --use node=COLUMN or --columns X,Y");
    }
    read_site_places(clients, sites, reading, data);
    const Space& space = std::get<Places>(data.costs).space;
    PlacesToJoin places{std::get<PointSet>(space.data), sites.table().row_count(),
                        clients.table().row_count(), &sites == &clients};
    const bool degrees = space.formula == Formula::haversine || reading.metric == "haversine";
    if (places.points.dimension != 2 ||
        (!reading.metric.empty() && reading.metric != (degrees ? "haversine" : "euclidean"))) {
        throw Refusal(
            "on a network, a place has two coordinates, and --metric can only say that they are "
            "degrees: haversine");
    }
    keep_places(data.source, places.points, space.formula, reading.metric);
    if (plants != nullptr) {
        read_plant_places(*plants, sites, reading, true, data);
        std::ranges::copy(data.source.plant_places.values,
                          std::back_inserter(places.points.values));
    }
    const std::string key =
        fmt::format("{} {} {} {} {}", places.site_count, places.client_count, degrees,
                    data.source.crs, fmt::join(places.points.values, " "));
    std::shared_ptr<Network> network = recalled(
        key, options, [&](Network& fresh) { join_by_places(places, data.source, options, fresh); });
    const std::span<const double> moves = network->joined.moves;
    warn_of_far_rows(clients, moves.subspan(places.site_count, places.client_count), *network);
    if (&sites != &clients) {
        warn_of_far_rows(sites, moves.first(places.site_count), *network);
    }
    if (plants != nullptr) {
        warn_of_far_rows(*plants, moves.subspan(places.site_count + places.client_count), *network);
    }
    return network;
}

/// Those of the sites, the clients and any plants; or none.
std::vector<NodeColumn> node_columns(RoleTable& clients, RoleTable& sites, RoleTable* plants) {
    const std::vector<std::string> keys{"node", "node_id", "nearest_node", "vertex"};
    const std::optional<Index> here = clients.by_name("node", keys);
    const std::optional<Index> there = &sites == &clients && !sites.column_of("site-node")
                                           ? here
                                           : sites.by_name("site-node", keys);
    if (!here && !there) {
        return {};
    }
    if (!here || !there) {
        (here ? sites : clients)
            .table()
            .file()
            .refuse(0, fmt::format("the other table places its rows on the network by a column of "
                                   "nodes, but this one has none; add --use {}=COLUMN, or --use "
                                   "{}= to place both by their coordinates",
                                   here ? "site-node" : "node", here ? "node" : "site-node"));
    }
    std::vector<NodeColumn> columns{{&sites.table(), *there}, {&clients.table(), *here}};
    if (plants != nullptr) {
        const std::optional<Index> column = plants->by_name("plant-node", keys);
        if (!column) {
            plants->table().file().refuse(
                0,
                "the sites are placed on the network by a column of nodes, but the plants have "
                "none; add --use plant-node=COLUMN, or give --inbound-costs");
        }
        columns.emplace_back(&plants->table(), *column);
    }
    return columns;
}

}  // namespace

std::shared_ptr<Network> read_network(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                                      const RoadOptions& options, FacilityData& data,
                                      ReadNotes& notes) {
    const std::vector<NodeColumn> columns =
        options.is_street_map() ? std::vector<NodeColumn>() : node_columns(clients, sites, plants);
    std::shared_ptr<Network> network;
    if (columns.empty()) {
        network = network_by_places(clients, sites, plants, options, data);
    } else {
        keep_incidental_places(clients, sites, data.source);
        std::string key;
        for (const auto& [table, column] : columns) {
            key += fmt::format("{}\n", fmt::join(column_texts(*table, column), "\t"));
        }
        network =
            recalled(key, options, [&](Network& fresh) { join_by_nodes(columns, options, fresh); });
    }
    std::ranges::copy(network->notes.columns, std::back_inserter(notes.columns));
    std::ranges::copy(network->notes.warnings, std::back_inserter(notes.warnings));
    return network;
}

}  // namespace circa::host
