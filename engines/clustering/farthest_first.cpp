#include "clustering/farthest_first.hpp"

namespace circa::engines {

Index affordable_centers(const Metric& metric) {
    constexpr double most_work = 1e9;  // In coordinates read.
    constexpr double work_per_point = 8;
    constexpr double work_per_searched_vertex = 100;
    constexpr double most_centers = 256;
    const std::optional<Coordinates> points = metric.coordinates();
    const double work = metric.computes_whole_rows()
                            ? work_per_searched_vertex
                            : work_per_point + (points ? points->dimension : 0);
    return static_cast<Index>(std::clamp(most_work / (work * metric.size()), 2.0, most_centers));
}

Traversal farthest_first(const ClusteringInstance& instance, const Context& context) {
    const Index count = std::min(instance.k, affordable_centers(instance.metric));
    Traversal found{.finest = {std::vector<Index>(instance.size()), {}}};
    std::vector<Index>& labels = found.finest.assignment;
    std::vector<Index>& centers = found.finest.centers;
    std::vector<double> nearest(instance.size(), infinity);
    std::vector<double> row(instance.size());
    double least_cost = infinity;
    Index next = 0;
    do {
        const Index label = size_of(centers);
        centers.push_back(next);
        instance.metric.row(next, row.data());
        std::vector<double> radii(centers.size());
        std::vector<Index> rim = centers;
        for (Index point = 0; point < size_of(row); ++point) {
            if (row[point] < nearest[point]) {
                nearest[point] = row[point];
                labels[point] = label;
            }
            if (nearest[point] > radii[labels[point]]) {
                radii[labels[point]] = nearest[point];
                rim[labels[point]] = point;
            }
        }
        next = rim[std::ranges::max_element(radii) - radii.begin()];
        if (const double cost = instance.total_cost(std::move(radii)); cost <= least_cost) {
            least_cost = cost;
            found.cheapest = found.finest;
        }
    } while (size_of(centers) < count && nearest[next] > 0 && !context.should_stop());
    return found;
}

}  // namespace circa::engines
