#include "check/clustering_samples.hpp"

#include <fmt/core.h>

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

}  // namespace

PointSet random_points(Index size, Index dimension, double range, bool whole, Random& random) {
    PointSet points{std::vector<double>(static_cast<std::size_t>(size) * dimension), dimension};
    for (double& value : points.values) {
        value = random.uniform(-range, range);
        value = whole ? std::floor(value) : value;
    }
    return points;
}

Metric random_metric(Shape shape, Index size, Random& random) {
    using enum Formula;
    const auto points = [&](Index dimension, double range, bool whole, Formula formula) {
        return coordinate_metric(random_points(size, dimension, range, whole, random), formula);
    };
    switch (shape) {
        case Shape::plane: return points(2, 10, false, euclidean);
        case Shape::grid:
            return points(2, 1 + std::floor(std::sqrt(size) / 2), true,
                          random.pick(std::array{euclidean, manhattan, chebyshev}));
        case Shape::line: return points(1, 2 * size, true, euclidean);
        case Shape::space: return points(5, 10, false, euclidean);
        case Shape::sphere: return points(2, 90, false, haversine);
        case Shape::rounded: return points(2, 4, false, rounded_euclidean);
        case Shape::non_metric: return random_matrix(size, true, random);
        case Shape::asymmetric: return random_matrix(size, false, random);
        case Shape::graph: return random_graph(size, false, random);
        case Shape::weighted_graph: return random_graph(size, true, random);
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

std::string describe(const ClusteringInstance& instance) {
    return fmt::format("n {}, k {}, power {}, opening cost {}, outliers {}", instance.size(),
                       instance.k, instance.power, instance.opening_cost, instance.outliers);
}

}  // namespace circa::host
