#include "msd/basics.hpp"

#include "geometry/true_metric.hpp"
#include "search/parallel.hpp"

#include <atomic>

namespace circa::msd {

ClusteringInstance symmetric_instance(ClusteringInstance instance) {
    instance.metric = engines::symmetrized(instance.metric);
    return instance;
}

std::optional<std::vector<FarthestPair>> farthest_pairs(const Metric& metric,
                                                        const Clusters& clusters,
                                                        const engines::SubmissionTimer& timer) {
    constexpr Index parallel_size = 2000;
    std::vector<FarthestPair> pairs(clusters.size());
    std::atomic<bool> late = false;
    const auto measure = [&](Index label) {
        if (!clusters[label].empty() && !late) {
            const auto pair =
                farthest_pair(metric, clusters[label], [&] { return timer.too_late(); });
            if (pair) {
                pairs[label] = *pair;
            } else {
                late = true;
            }
        }
    };
    engines::for_each_index(size_of(clusters), measure, metric.size() >= parallel_size);
    return late ? std::nullopt : std::optional(std::move(pairs));
}

double total_cost(const ClusteringInstance& instance, const Clusters& clusters,
                  const Context& context) {
    const auto pairs = farthest_pairs(instance.metric, clusters, {context, 1});
    if (!pairs) {
        return infinity;
    }
    std::vector<double> diameters;
    for (Index label = 0; label < size_of(clusters); ++label) {
        if (!clusters[label].empty()) {
            diameters.push_back((*pairs)[label].distance);
        }
    }
    return instance.total_cost(std::move(diameters));
}

Solution solution_of(std::span<const engines::PointMask> sets, Index point_count) {
    Solution solution{std::vector<Index>(point_count, outlier)};
    engines::PointMask placed;
    Index label = 0;
    for (const engines::PointMask& set : sets) {
        (set - placed).for_each([&](Index point) { solution.assignment[point] = label; });
        label += (set - placed).empty() ? 0 : 1;
        placed = placed | set;
    }
    return solution;
}

std::vector<Index> spread_points(const Metric& metric, Index count, const Context& context) {
    std::vector<Index> points;
    std::vector<double> nearest = metric.row(0);
    std::vector<double> row(metric.size());
    while (size_of(points) < count && (points.empty() || !context.should_stop())) {
        const auto farthest = std::ranges::max_element(nearest);
        if (*farthest <= 0 && !points.empty()) {
            break;
        }
        points.push_back(static_cast<Index>(farthest - nearest.begin()));
        metric.row(points.back(), row.data());
        if (points.size() == 1) {
            nearest = row;
        }
        std::ranges::transform(nearest, row, nearest.begin(),
                               [](double a, double b) { return std::min(a, b); });
    }
    return points;
}

}  // namespace circa::msd
