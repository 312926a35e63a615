/// A network that is drawn as lines. They join wherever they have a point in common.
#include "core/metrics/nearest_point.hpp"
#include "core/text/strings.hpp"
#include "io/formats/read_table.hpp"
#include "io/input/site_places.hpp"
#include "io/roads/network.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/json_file.hpp"
#include "io/tables/places.hpp"
#include "io/tables/shape_text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// A row is far from the roads if its vertex is beyond both of these.
constexpr double far_in_mean_edges = 3;
constexpr double far_share_of_extent = 0.01;

struct DrawnRoads {
    PointSet vertices{{}, 2};  ///< x and y.
    EdgeList list{};
    std::vector<std::size_t> first_edge{0};  ///< Of each row, and the end.
};

std::optional<Index> geometry_column(const Table& table) {
    for (Index column = 0; column < table.width() && table.row_count() > 0; ++column) {
        if (names_lines(table.cell(0, column))) {
            return column;
        }
    }
    return std::nullopt;
}

/// `crs` is the system to bring them into, which only a plugin can; or empty.
Table table_of_lines(InputFiles& files, const std::string& crs) {
    Source source = files.open_lines("network", crs);
    if (auto* file = std::get_if<TextFile>(&source); file != nullptr && looks_like_json(*file)) {
        source = geojson_lines(*file);
    } else if (file != nullptr && lower_case(file->text.substr(0, 1U << 16U)).find("linestring") !=
                                      std::string::npos) {
        source = Table(std::move(*file), {.delimiter = files.reading().delimiter,
                                          .decimal_mark = files.reading().decimal_mark});
    }
    auto* table = std::get_if<Table>(&source);
    if (table == nullptr || !geometry_column(*table)) {
        throw Refusal(
            "the network has no lines with coordinates, so the clients and the sites each need a "
            "column \"node\"; "
            "for another name, add --use node=COLUMN and --use site-node=COLUMN");
    }
    return std::move(*table);
}

DrawnRoads drawn_roads(const Table& table, Index column) {
    DrawnRoads roads;
    Line points;
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::optional<std::vector<Line>> lines = parse_lines(table.cell(row, column));
        if (!lines) {
            table.refuse_cell(row, column,
                              "expected a line of two or more points, like LINESTRING (0 0, 3 4)");
        }
        for (const Line& line : *lines) {
            for (Index i = 1; i < size_of(line); ++i) {
                roads.list.edges.push_back({size_of(points) + i - 1, size_of(points) + i});
            }
            points.insert(points.end(), line.begin(), line.end());
        }
        roads.first_edge.push_back(roads.list.edges.size());
    }
    Line distinct = points;
    std::ranges::sort(distinct);
    distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
    for (Edge& edge : roads.list.edges) {
        for (Index* end : {&edge.a, &edge.b}) {
            *end = static_cast<Index>(std::ranges::lower_bound(distinct, points[*end]) -
                                      distinct.begin());
        }
    }
    roads.list.vertex_count = size_of(distinct);
    for (const auto& point : distinct) {
        roads.vertices.values.insert(roads.vertices.values.end(), point.begin(), point.end());
    }
    return roads;
}

/// Shares each row's given length among its edges, in proportion to their drawn lengths.
void scale_to_given_lengths(DrawnRoads& roads, const std::vector<double>& lengths) {
    for (std::size_t row = 0; row < lengths.size(); ++row) {
        const auto edges =
            std::span(roads.list.edges)
                .subspan(roads.first_edge[row], roads.first_edge[row + 1] - roads.first_edge[row]);
        double drawn = 0;
        std::ranges::for_each(edges, [&](const Edge& edge) { drawn += edge.length; });
        for (Edge& edge : edges) {
            edge.length = drawn > 0 ? lengths[row] * (edge.length / drawn) : 0;
        }
    }
}

/// The lines in the system of the clients: converted if they name another, and refused if that
/// fails.
Table lines_in_system(InputFiles& files, bool degrees, const std::string& crs) {
    Table table = table_of_lines(files, "");
    const std::string wanted = degrees && crs.empty() ? CIRCA_CRS_DEGREES : crs;
    const auto fits = [&] { return wanted.empty() || is_same_system(table.crs(), wanted); };
    if (!fits() && files.can_reproject("network")) {
        return table_of_lines(files, wanted);
    }
    if (!fits() && (!table.crs().empty() || table.file().unit == "feature")) {
        table.file().refuse(
            0, fmt::format(
                   "its lines are not in the coordinate system of the clients. To convert them, {}",
                   gis_advice));
    }
    return table;
}

/// `snapped` has the vertex of each row of `table`, whose own places are in `metric` from `first`
/// on.
void warn_of_far_rows(RoleTable& table, std::span<const Index> snapped, const Metric& metric,
                      Index first, double far, bool degrees) {
    Index count = 0;
    std::pair<double, Index> farthest{0, 0};
    for (Index row = 0; row < size_of(snapped); ++row) {
        const double distance = metric(first + row, snapped[row]);
        count += distance > far ? 1 : 0;
        farthest = std::max(farthest, std::pair(distance, row));
    }
    if (count > 0) {
        table.warn(fmt::format(
            "{} far from the network: {} {} is {:.4g}{} from its nearest vertex, and that way is "
            "not counted",
            count > 1 ? fmt::format("{} rows lie", count) : "a row lies", table.table().file().unit,
            table.table().line(farthest.second), farthest.first, degrees ? " km" : ""));
    }
}

}  // namespace

Network read_road_lines(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                        const NetworkFile& file, FacilityData& data, ReadNotes& notes) {
    const ReadOptions& options = file.files->reading();
    if (options.columns.empty() && !incidental_places(clients)) {
        clients.table().file().refuse(
            0,
            "to be placed on the network it needs a column \"node\", or two coordinates; "
            "for another name, add --use node=COLUMN or --columns X,Y");
    }
    read_site_places(clients, sites, options, data);
    const Space& space = std::get<Places>(data.costs).space;
    const PointSet& places = std::get<PointSet>(space.data);
    const bool degrees = space.formula == Formula::haversine || options.metric == "haversine";
    if (places.dimension != 2 ||
        (!options.metric.empty() && options.metric != (degrees ? "haversine" : "euclidean"))) {
        throw Refusal(
            "on a network, a place has two coordinates, and --metric can only say that they are "
            "degrees: haversine");
    }
    keep_places(data.source, places, space.formula, options.metric);

    RoleTable lines(
        std::make_shared<const Table>(lines_in_system(*file.files, degrees, data.source.crs)),
        options.use, {"length"});
    const Index column = geometry_column(lines.table()).value_or(0);
    lines.assign("lines", column);
    DrawnRoads roads = drawn_roads(lines.table(), column);
    bool fit_degrees = true;
    for (std::size_t i = 0; i < roads.vertices.values.size(); i += 2) {
        fit_degrees = fit_degrees && std::abs(roads.vertices.values[i]) <= 360 &&
                      std::abs(roads.vertices.values[i + 1]) <= 90;
    }
    if (degrees && !fit_degrees) {
        lines.table().file().refuse(
            0, "the clients are in degrees, but these lines are not longitudes and latitudes");
    } else if (degrees) {
        swap_axes(roads.vertices);
    } else if (fit_degrees && lines.table().crs().empty()) {
        lines.warn(
            "its coordinates are taken as a plane, as the clients' are; name those longitude and "
            "latitude if they are degrees");
    }
    const std::vector<Index> snapped = nearest_points(roads.vertices, places, degrees);
    std::vector<Index> plant_vertices;
    if (plants != nullptr) {
        read_plant_places(*plants, sites, options, true, data);
        plant_vertices = nearest_points(roads.vertices, data.source.plant_places, degrees);
    }
    PointSet all = std::move(roads.vertices);
    all.values.insert(all.values.end(), places.values.begin(), places.values.end());
    const Metric metric =
        coordinate_metric(std::move(all), degrees ? Formula::haversine : Formula::euclidean);
    double drawn = 0;
    for (Edge& edge : roads.list.edges) {
        drawn += edge.length = metric(edge.a, edge.b);
    }
    const std::optional<Index> length = lines.by_name("length", {"length"});
    if (length) {
        scale_to_given_lengths(
            roads, lines.table().numbers({&*length, 1}, "a length", Sign::not_negative));
    }
    warn_of_one_way_column(lines, file.directed);
    lines.report(notes);

    const Index vertices = roads.list.vertex_count;
    const Index site_count = sites.table().row_count();
    const double far = std::max(far_in_mean_edges * drawn / size_of(roads.list.edges),
                                far_share_of_extent * metric(0, vertices - 1));
    data.detail +=
        fmt::format(", a {}network of {}{}", file.directed ? "directed " : "",
                    counted(lines.table().row_count(), "line"), degrees && !length ? " in km" : "");
    Network network{std::move(roads.list),
                    file.directed,
                    {snapped.begin() + site_count, snapped.end()},
                    {snapped.begin(), snapped.begin() + site_count},
                    plant_vertices};
    warn_of_far_rows(clients, network.clients, metric, vertices + site_count, far, degrees);
    if (&sites != &clients) {
        warn_of_far_rows(sites, network.sites, metric, vertices, far, degrees);
    }
    return network;
}

}  // namespace circa::host
