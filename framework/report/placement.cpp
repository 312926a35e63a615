#include "report/placement.hpp"

#include <circa/diameter.hpp>

namespace circa::host {
namespace {

Index middle_of(const Metric& metric, std::span<const Index> members) {
    const FarthestPair ends = farthest_pair(metric, members);
    std::vector<double> reach = metric.distances(ends.a, members);
    const std::vector<double> other = metric.distances(ends.b, members);
    std::ranges::transform(reach, other, reach.begin(), std::ranges::max);
    return members[std::ranges::min_element(reach) - reach.begin()];
}

void measure_clusters(const Metric& metric, const Verified& solution, Placement& placement) {
    std::vector<std::vector<Index>> clusters(solution.clusters.size());
    for (Index point = 0; point < metric.size(); ++point) {
        if (solution.assignment[point] != outlier) {
            clusters[solution.assignment[point]].push_back(point);
        }
    }
    for (const std::vector<Index>& members : clusters) {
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
}

}  // namespace

Placement placement_of(const Input& input, const Result& result) {
    const Instance& instance = input.instance;
    Placement placement{.group = std::vector<Index>(instance.size(), outlier),
                        .distance = std::vector<double>(instance.size(), NAN)};
    if (!result.solution) {
        return placement;
    }
    placement.group = result.solution->assignment;
    if (instance.is_clustering()) {
        measure_clusters(instance.clustering().metric, *result.solution, placement);
    } else if (const FacilityInstance& sites = instance.facility(); sites.metric) {
        for (Index client = 0; client < instance.size(); ++client) {
            placement.distance[client] =
                sites.metric(placement.group[client], sites.facility_count() + client);
        }
    } else if (const auto& listed = input.source->listed_distance) {
        for (Index client = 0; client < instance.size(); ++client) {
            placement.distance[client] = listed(client, placement.group[client]);
        }
    }
    return placement;
}

std::string item_id(const Instance& instance, Index item) {
    return instance.is_clustering() ? instance.clustering().id(item)
                                    : instance.facility().client_id(item);
}

}  // namespace circa::host
