#include "clustering/ball_table.hpp"

#include "geometry/domain.hpp"
#include "search/parallel.hpp"

namespace circa::engines {

BallTable::BallTable(const Metric& metric, const Context& context)
    : metric_(metric), rows_(metric.size()) {
    for_each_index(size(), [&](Index center) {
        if (context.should_stop()) {
            throw GiveUp{};
        }
        const std::vector<double> row = metric.row(center);
        rows_[center].reserve(row.size());
        for (Index point = 0; point < size(); ++point) {
            if (row[point] < infinity) {
                rows_[center].push_back({row[point], point});
            }
        }
        std::ranges::sort(rows_[center]);
    });
}

Ball BallTable::enclosing(std::span<const Index> points) const {
    std::vector<double> distances(points.size());
    Ball best{0, infinity};
    for (Index center = 0; center < size(); ++center) {
        metric_.distances(center, points, distances.data());
        const double radius = std::ranges::max(distances);
        best = radius < best.radius ? Ball{center, radius} : best;
    }
    return best;
}

}  // namespace circa::engines
