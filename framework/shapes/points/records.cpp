/// A clustering in the summary, in the result, and row by row.
#include "shapes/points/parts.hpp"
#include "text/json.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>
#include <circa/diameter.hpp>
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

}  // namespace

std::string limits_text(const Instance& instance) {
    const ClusteringInstance& given = instance.clustering();
    std::string text = given.power != 1 ? fmt::format(" to the power {}", given.power) : "";
    text += given.k < given.size() ? ", at most " + counted(given.k, "cluster") : "";
    text += given.opening_cost != 0 ? fmt::format(", {} for each cluster", given.opening_cost) : "";
    text += given.outliers != 0 ? ", up to " + counted(given.outliers, "outlier") : "";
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
    if (input.problem.has(CIRCA_PROBLEM_CENTERS)) {
        list.rows[0].emplace_back("centre");
        list.alignment += 'l';
        for (const Index label : list.ranks) {
            list.rows[label + 1].push_back(input.instance.id(solution.clusters[label].center));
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
        if (members.size() == 1) {  // Spares a graph a search.
            placement.centers.push_back(members[0]);
            placement.distance[members[0]] = 0;
            continue;
        }
        const Index given = solution.clusters[placement.centers.size()].center;
        placement.centers.push_back(given >= 0 ? given : middle_of(metric, members));
        const std::vector<double> distances = metric.distances(placement.centers.back(), members);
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
            record["center_id"] = given.id(cluster.center);
        }
        add_group_figures(*solution, label, record);
        clusters.push_back(std::move(record));
    }
}

}  // namespace circa::host::points
