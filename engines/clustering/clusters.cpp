#include "clustering/clusters.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {

Clusters clusters_of(std::span<const Index> assignment) {
    Clusters clusters;
    for (Index point = 0; point < size_of(assignment); ++point) {
        if (const Index label = assignment[point]; label != outlier) {
            clusters.resize(std::max(size_of(clusters), label + 1));
            clusters[label].push_back(point);
        }
    }
    return clusters;
}

std::vector<Index> assignment_of(const Clusters& clusters, Index point_count) {
    std::vector<Index> assignment(point_count, outlier);
    for (Index label = 0; label < size_of(clusters); ++label) {
        for (const Index point : clusters[label]) {
            assignment[point] = label;
        }
    }
    return assignment;
}

std::vector<std::vector<Index>> nearby_groups(const Metric& metric, const PointTree& tree,
                                              std::span<const Index> places, Index size,
                                              Random& random, const Context& context) {
    // Neighbours are sought among this many on either side in the tree's order.
    constexpr Index window = 1000;
    const Index count = size_of(places);
    std::vector<Index> by_position = MetricSource::first_points(count);
    std::ranges::sort(by_position, {}, [&](Index item) { return tree.position(places[item]); });
    std::vector<Index> seeds = MetricSource::first_points(count);
    random.shuffle(seeds);
    std::vector<bool> taken(count);
    std::vector<std::vector<Index>> groups;
    for (const Index seed : seeds) {
        if (taken[by_position[seed]]) {
            continue;
        }
        if (context.should_stop()) {
            return {};
        }
        std::vector<Index> items;
        std::vector<Index> points;
        for (Index rank = std::max(0, seed - window); rank < std::min(count, seed + window);
             ++rank) {
            if (!taken[by_position[rank]]) {
                items.push_back(by_position[rank]);
                points.push_back(places[items.back()]);
            }
        }
        const std::vector<double> distances = metric.distances(places[by_position[seed]], points);
        std::vector<Index> nearest = MetricSource::first_points(size_of(items));
        random.shuffle(nearest);
        std::ranges::stable_sort(nearest, {}, [&](Index i) {
            return items[i] == by_position[seed] ? -1 : distances[i];
        });
        nearest.resize(std::min(size, size_of(nearest)));
        for (Index& item : nearest) {
            item = items[item];
            taken[item] = true;
        }
        groups.push_back(std::move(nearest));
    }
    return groups;
}

}  // namespace circa::engines
