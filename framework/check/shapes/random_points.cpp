#include "check/shapes/random_points.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

Metric random_matrix(Index size, bool symmetric, Random& random) {
    DistanceMatrix matrix{std::vector<double>(static_cast<std::size_t>(size) * size), size};
    const bool whole = random.chance(0.5);
    for (Index a = 0; a < size; ++a) {
        for (Index b = 0; b < size; ++b) {
            const double drawn = whole ? random.below(20) : random.uniform(0, 20);
            matrix.at(a, b) = symmetric && b < a ? matrix.at(b, a) : drawn;
        }
    }
    return matrix_metric(std::move(matrix));
}

Metric random_graph(Index size, bool weighted, Random& random) {
    EdgeList list{size, {}};
    const bool connected = random.chance(0.5);
    for (Index vertex = 1; vertex < size; ++vertex) {
        for (Index edge = random.below(2) + (connected || random.chance(0.6) ? 1 : 0); edge > 0;
             --edge) {
            list.edges.push_back({vertex, std::max(0, vertex - 1 - random.below(3)),
                                  weighted ? 0.1 * random.below(50) : 1});
        }
    }
    return graph_metric(std::move(list));
}

/// Each point is new, repeats an earlier one, or lies far nearer to one than the others do.
PointSet huddled_points(Index size, Index dimension, double unit, Random& random) {
    PointSet points = random_points(size, dimension, 10, random.chance(0.3), random);
    const double nearness = random.pick(std::array{0.0, 0.03, 1e-4, 1e-9});
    const double share = random.pick(std::array{0.0, 0.5, 0.8, 1.0});
    const std::size_t width = dimension;
    for (Index point = 1; point < size; ++point) {
        const Index earlier = random.below(point);
        const double step = random.chance(0.25) ? 0 : nearness;
        const bool huddles = random.chance(share);
        if (huddles) {
            for (std::size_t axis = 0; axis < width; ++axis) {
                double& value = points.values[point * width + axis];
                value = points.values[earlier * width + axis] + step * value;
            }
        }
    }
    std::ranges::for_each(points.values, [&](double& value) { value *= unit; });
    return points;
}

/// A length of 0, or of one of three very different sizes.
double uneven_length(double unit, Random& random) {
    const double size = random.pick(std::array{0.0, 1e-6, 1.0, 1.0, 1.0, 1e6});
    return unit * size * (1 + random.below(9));
}

Metric uneven_matrix(Index size, double unit, Random& random) {
    DistanceMatrix matrix{std::vector<double>(static_cast<std::size_t>(size) * size), size};
    const bool symmetric = random.chance(0.5);
    for (Index a = 0; a < size; ++a) {
        for (Index b = 0; b < size; ++b) {
            matrix.at(a, b) = symmetric && b < a ? matrix.at(b, a) : uneven_length(unit, random);
        }
    }
    return matrix_metric(std::move(matrix));
}

Metric uneven_graph(Index size, double unit, Random& random) {
    EdgeList list{size, {}};
    for (Index vertex = 1; vertex < size; ++vertex) {
        for (Index edge = random.chance(0.1) ? 0 : 1 + random.below(2); edge > 0; --edge) {
            list.edges.push_back({vertex, random.below(vertex), uneven_length(unit, random)});
        }
    }
    return graph_metric(std::move(list));
}

}  // namespace

PointSet random_points(Index size, Index dimension, double range, bool whole, Random& random) {
    PointSet points{std::vector<double>(static_cast<std::size_t>(size) * dimension), dimension};
    for (double& value : points.values) {
        value = random.uniform(-range, range);
        value = whole ? std::floor(value) : value;
    }
    return points;
}

Metric random_metric(MetricKind shape, Index size, Random& random) {
    using enum Formula;
    const auto points = [&](Index dimension, double range, bool whole, Formula formula) {
        return coordinate_metric(random_points(size, dimension, range, whole, random), formula);
    };
    switch (shape) {
        case MetricKind::plane: return points(2, 10, false, euclidean);
        case MetricKind::grid:
            return points(2, 1 + std::floor(std::sqrt(size) / 2), true,
                          random.pick(std::array{euclidean, manhattan, chebyshev}));
        case MetricKind::line: return points(1, 2 * size, true, euclidean);
        case MetricKind::space: return points(5, 10, false, euclidean);
        case MetricKind::sphere: return points(2, 90, false, haversine);
        case MetricKind::rounded: return points(2, 4, false, rounded_euclidean);
        case MetricKind::non_metric: return random_matrix(size, true, random);
        case MetricKind::asymmetric: return random_matrix(size, false, random);
        case MetricKind::graph: return random_graph(size, false, random);
        case MetricKind::weighted_graph: return random_graph(size, true, random);
    }
    return {};
}

ClusteringInstance random_options(const Metric& metric, Index most_clusters, Random& random) {
    ClusteringInstance instance{.metric = metric,
                                .k = std::min(metric.size(), 1 + random.below(most_clusters))};
    instance.power = random.chance(0.5) ? 1 : random.pick(std::array{2.0, 2.0, 0.5, 3.0, 1.5});
    instance.opening_cost = random.chance(0.7) ? 0 : random.pick(std::array{1.0, 0.3, 4.0, 50.0});
    instance.outliers = random.chance(0.7) ? 0 : std::min(metric.size(), 1 + random.below(3));
    return instance;
}

Metric degenerate_metric(Index size, Random& random) {
    const double unit = random.pick(std::array{1e-9, 0.1, 1.0, 1e12});
    switch (random.below(6)) {
        case 0: return uneven_matrix(size, unit, random);
        case 1: return uneven_graph(size, unit, random);
        case 2: return coordinate_metric(huddled_points(size, 1, unit, random), Formula::manhattan);
        default:
            return coordinate_metric(huddled_points(size, 2, unit, random), Formula::euclidean);
    }
}

double extreme_power(const Metric& metric, Random& random) {
    constexpr double most_digits = 240;
    double digits = 1;
    for (Index point = 0; point < metric.size(); ++point) {
        for (const double distance : metric.row(point)) {
            if (distance > 0 && distance < infinity) {
                digits = std::max(digits, std::abs(std::log10(distance)));
            }
        }
    }
    return std::min(random.pick(std::array{0.01, 2.0, 5.0, 20.0, 200.0}),
                    std::floor(most_digits / digits));
}

double comparable_opening_cost(const ClusteringInstance& instance, Random& random) {
    const double distance = random.pick(instance.metric.row(random.below(instance.size())));
    return distance < infinity ? std::pow(distance, instance.power) : 1;
}

Metric plane_metric(std::vector<double> coordinates) {
    return coordinate_metric({std::move(coordinates), 2}, Formula::euclidean);
}

Metric unweighted_graph(Index size, const std::vector<std::pair<Index, Index>>& edges) {
    EdgeList list{size, {}};
    for (const auto& [a, b] : edges) {
        list.edges.push_back({a, b});
    }
    return graph_metric(std::move(list));
}

const char* describe(MetricKind kind) {
    constexpr std::array names{"points in the plane",  "points on a grid",
                               "points on a line",     "points in five dimensions",
                               "points on a sphere",   "rounded distances",
                               "non-metric distances", "asymmetric distances",
                               "an unweighted graph",  "a weighted graph"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string describe(const ClusteringInstance& instance) {
    return fmt::format("n {}, k {}, power {}, opening cost {}, outliers {}", instance.size(),
                       instance.k, instance.power, instance.opening_cost, instance.outliers);
}

}  // namespace circa::host
