#include "msr/ball.hpp"

#include "common/clusters.hpp"

#include <cmath>

namespace circa::msr {

double total_cost(const ClusteringInstance& instance, const Balls& balls) {
    std::vector<double> radii(balls.size());
    std::ranges::transform(balls, radii.begin(), &Ball::radius);
    return instance.total_cost(std::move(radii));
}

double radius_within(const ClusteringInstance& instance, double cost) {
    const double rest = cost * (1 + 1e-9) - instance.opening_cost;
    return rest < 0 ? -1 : std::pow(rest, 1 / instance.power) * (1 + 1e-9);
}

std::vector<Index> centers_of(const Balls& balls) {
    std::vector<Index> centers(balls.size());
    std::ranges::transform(balls, centers.begin(), &Ball::center);
    return centers;
}

Ball ball_around(const Metric& metric, Index center, std::span<const Index> members) {
    return {center, members.size() > 1 ? std::ranges::max(metric.distances(center, members)) : 0};
}

Balls balls_of(const Metric& metric, const Solution& solution) {
    const common::Clusters members = common::clusters_of(solution.assignment);
    Balls balls;
    for (Index label = 0; label < size_of(members); ++label) {
        if (!members[label].empty()) {
            balls.push_back(ball_around(metric, solution.centers[label], members[label]));
        }
    }
    return balls;
}

}  // namespace circa::msr
