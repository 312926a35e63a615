#include "msr/ball.hpp"

#include "clustering/clusters.hpp"
#include "msr/point_batch.hpp"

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

bool repeats(const Metric& metric, const Ball& ball, const Balls& others) {
    return std::ranges::any_of(others, [&](const Ball& other) {
        return metric(other.center, ball.center) <= std::max(other.radius, ball.radius);
    });
}

Ball ball_around(const Metric& metric, Index center, std::span<const Index> members) {
    return {center, members.size() > 1 ? std::ranges::max(metric.distances(center, members)) : 0};
}

Ball smallest_ball(const Metric& metric, std::span<const Index> members, Index center,
                   int most_tries, const Context& context) {
    const PointBatch batch(metric, members);
    std::vector<double> least(members.size());
    std::vector<double> row(members.size());
    Ball best{center, infinity};
    for (int tries = 0; tries < most_tries && !context.should_stop(); ++tries) {
        batch.distances_from(center, row.data());
        const auto farthest = std::ranges::max_element(row);
        best = *farthest < best.radius ? Ball{center, *farthest} : best;
        batch.distances_to(members[farthest - row.begin()], row.data());
        std::ranges::transform(least, row, least.begin(),
                               [](double a, double b) { return std::max(a, b); });
        const auto next = std::ranges::min_element(least);
        if (*next >= best.radius) {
            break;
        }
        center = members[next - least.begin()];
    }
    return best;
}

Balls balls_of(const Metric& metric, const Solution& solution) {
    const engines::Clusters members = engines::clusters_of(solution.assignment);
    Balls balls;
    for (Index label = 0; label < size_of(members); ++label) {
        if (!members[label].empty()) {
            balls.push_back(ball_around(metric, solution.centers[label], members[label]));
        }
    }
    return balls;
}

}  // namespace circa::msr
