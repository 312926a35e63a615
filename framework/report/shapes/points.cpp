/// A clustering in the summary, in the result, row by row, and on a map.
#include "core/shapes/points.hpp"
#include "core/text/strings.hpp"
#include "io/text/json.hpp"
#include "report/shapes/feature_writer.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/sheets/result_sheets.hpp"

#include <fmt/format.h>
#include <circa/diameter.hpp>
#include <circa/enclosing_ball.hpp>
#include <circa/metric_source.hpp>
#include <circa/problem.hpp>

namespace circa::host::points {
namespace {

Index middle_of(const Metric& metric, std::span<const Index> members) {
    const FarthestPair ends = farthest_pair(metric, members);
    std::vector<double> reach = metric.distances(ends.a, members);
    const std::vector<double> other = metric.distances(ends.b, members);
    std::ranges::transform(reach, other, reach.begin(), std::ranges::max);
    return members[std::ranges::min_element(reach) - reach.begin()];
}

std::string center_id(const ClusteringInstance& instance, Index center) {
    return instance.sites ? instance.site_id(center) : instance.id(center);
}

std::string center_text(const Input& input, const Cluster& cluster) {
    const ClusteringInstance& instance = input.instance;
    constexpr std::size_t most_shown = 4;
    std::string text;
    if (cluster.center >= 0) {
        text = instance.sites ? instance.site_id(cluster.center) : item_name(input, cluster.center);
    }
    for (std::size_t axis = 0; axis < std::min(most_shown, cluster.place.size()); ++axis) {
        text += fmt::format("{}{:.7g}", axis > 0 ? ", " : "", cluster.place[axis]);
    }
    return text + (cluster.place.size() > most_shown ? ", ..." : "");
}

/// With each member's distance from it.
std::pair<Center, std::vector<double>> center_with_distances(const ClusteringInstance& instance,
                                                             const Cluster& cluster,
                                                             const std::vector<Index>& members) {
    Center center{.place = cluster.place};
    std::vector<double> distances(members.size());
    if (!cluster.place.empty()) {
        const Coordinates points = instance.metric.coordinates().value_or(Coordinates{});
        std::ranges::transform(members, distances.begin(), [&](Index point) {
            return std::sqrt(squared_distance(cluster.place, points[point]));
        });
    } else if (instance.sites) {
        const std::span<const double> place =
            instance.sites.coordinates().value_or(Coordinates{})[cluster.center];
        center = {0, instance.site_id(cluster.center), {place.begin(), place.end()}};
        std::ranges::transform(members, distances.begin(), [&](Index point) {
            return instance.sites(cluster.center, instance.site_count() + point);
        });
    } else if (members.size() == 1) {  // Spares a graph a search.
        return {{members[0], instance.id(members[0])}, {0}};
    } else {
        const Index point =
            cluster.center >= 0 ? cluster.center : middle_of(instance.metric, members);
        return {{point, instance.id(point)}, instance.metric.distances(point, members)};
    }
    center.point = members[std::ranges::min_element(distances) - distances.begin()];
    return {std::move(center), std::move(distances)};
}

std::string limits_text(const Input& input) {
    const ClusteringInstance& given = input.instance;
    std::string text = given.power != 1 ? fmt::format(" to the power {}", given.power) : "";
    text += given.k < given.size() ? ", at most " + counted(given.k, "cluster") : "";
    text += given.opening_cost != 0 ? fmt::format(", {} for each cluster", given.opening_cost) : "";
    text += given.outliers != 0 ? ", up to " + counted(given.outliers, "outlier") : "";
    text += given.sites ? ", centres at the sites" : "";
    return text + (given.no_singletons ? ", no singletons" : "");
}

RecordList records(const Input& input, const Verified& solution, Index most) {
    const Index count = size_of(solution.clusters);
    RecordList list{{{"cluster", "size"}},
                    "rr",
                    MetricSource::first_points(std::min(count, most)),
                    std::max(0, count - most)};
    for (const Index label : list.ranks) {
        list.rows.push_back({std::to_string(label), std::to_string(solution.clusters[label].size)});
    }
    add_group_figures(solution, list);
    if (centers_of(input.problem, input.instance) != Centers::none) {
        list.rows[0].emplace_back("centre");
        list.alignment += 'l';
        for (const Index label : list.ranks) {
            list.rows[label + 1].push_back(center_text(input, solution.clusters[label]));
        }
    }
    return list;
}

std::vector<std::string> remarks(const Input& input, const Verified& solution) {
    constexpr Index fewest_points = 20;  // Fewer can be seen at a glance.
    constexpr double giant_share = 0.8;
    const ClusteringInstance& given = input.instance;
    if (!input.problem.takes("power") || solution.clusters.size() < 2 ||
        given.size() < fewest_points || solution.clusters[0].size < giant_share * given.size()) {
        return {};
    }
    const bool may_leave_out = input.problem.takes("outliers") && given.outliers == 0;
    return {
        fmt::format("One cluster holds nearly every point. That is usual for this objective on "
                    "dense data, and in many dimensions. {} may split it{}.",
                    given.power < 2 ? "--power 2" : "A higher --power",
                    may_leave_out ? ", and --outliers sets stray points aside" : "")};
}

Placement placement(const Input& input, const Verified& solution) {
    const Metric& metric = input.instance.clustering().metric;
    Placement placement{.group = solution.assignment,
                        .distance = std::vector<double>(metric.size(), NAN)};
    for (const std::vector<Index>& members : members_by_label({solution.assignment})) {
        const auto [center, distances] = center_with_distances(
            input.instance, solution.clusters[placement.centers.size()], members);
        placement.centers.push_back(center);
        for (std::size_t i = 0; i < members.size(); ++i) {
            placement.distance[members[i]] = distances[i];
        }
    }
    return placement;
}

void add_fields(const Input& input, const Verified* solution, Json& result) {
    const ClusteringInstance& given = input.instance;
    result["options"] = {{"k", given.k},
                         {"power", given.power},
                         {"opening_cost", given.opening_cost},
                         {"outliers", given.outliers},
                         {"no_singletons", given.no_singletons}};
    Json& clusters = result["clusters"] = solution != nullptr ? Json::array() : Json();
    for (Index label = 0; solution != nullptr && label < size_of(solution->clusters); ++label) {
        const Cluster& cluster = solution->clusters[label];
        Json record{{"size", cluster.size}};
        if (cluster.center >= 0) {
            record["center"] = cluster.center;
            record["center_id"] = center_id(given, cluster.center);
        } else if (!cluster.place.empty()) {
            record["center"] = Json();
            record["center_id"] = Json();
            record["coordinates"] = cluster.place;
        }
        add_group_figures(*solution, label, record);
        clusters.push_back(std::move(record));
    }
}

void add_rows(const Input& input, const Result& result, bool /*by_share*/, const AddItemRow& add) {
    const Placement placement = placement_of(input, result);
    for (Index point = 0; point < input.instance.size(); ++point) {
        const Index group = placement.group[point];
        add(point, {Cell(result.solution ? static_cast<double>(group) : NAN, Measure::given),
                    group != outlier ? placement.centers[group].id : "",
                    Cell(placement.distance[point], Measure::distance)});
    }
}

void add_features(const Input& input, const Result& result, FeatureWriter& features) {
    const Instance& instance = input.instance;
    const Placement placement = placement_of(input, result);
    const OwnColumns own(input.source->rows.get(), true);
    for (Index point = 0; point < instance.size(); ++point) {
        const Index label = placement.group[point];
        Json properties{{"kind", "point"},
                        {"id", instance.id(point)},
                        {"cluster", result.solution ? Json(label) : Json()},
                        {"is_center", label != outlier && placement.centers[label].point == point &&
                                          placement.centers[label].place.empty()},
                        {"distance", finite_or_null(placement.distance[point])}};
        add_item_figures(result, point, properties);
        add_own_cells(own, point, properties);
        features.add_point(point, properties);
    }
    for (Index label = 0; label < size_of(placement.centers); ++label) {
        if (const Center& center = placement.centers[label]; center.place.size() == 2) {
            features.add_point(center.place,
                               {{"kind", "center"}, {"id", center.id}, {"cluster", label}});
        }
    }
}

std::vector<Trip> trips(const Input& input, const Verified& solution) {
    const Placement placed = placement(input, solution);
    std::vector<Trip> all(input.instance.size());
    for (Index point = 0; point < size_of(all); ++point) {
        all[point] = {point, 1, placed.group[point] != outlier, placed.distance[point]};
    }
    return all;
}

std::string headline(const Verified& solution, const std::string& items) {
    return items + " in " + many(size_of(solution.clusters), "cluster");
}

InstanceView view(const Instance& instance) {
    return {.has_ids = instance.clustering().ids != nullptr};
}

constexpr std::array marks{Marks::edges, Marks::dots, Marks::centers};

}  // namespace

const ShapeReporting reporting{
    .words = {"point", "cluster", "Clusters", "clusters", "points", "left out"},
    .records_in_summary = 20,

    .marks = marks,
    .frames_outlines = true,
    .view = view,
    .limits_text = limits_text,
    .headline = headline,
    .records = records,
    .remarks = remarks,
    .placement = placement,
    .trips = trips,
    .objective_measure = [](const Input&, const Verified&) { return Measure::amount; },
    .add_fields = add_fields,
    .added_titles = [](const Input&,
                       bool) { return std::vector<std::string>{"cluster", "center", "distance"}; },
    .add_rows = add_rows,
    .sheets = sheets_of_points,
    .add_features = add_features};

}  // namespace circa::host::points
