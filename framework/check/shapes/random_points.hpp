/// Seeded random instances, small enough for brute force.
#pragma once

#include "core/metrics/coordinate_metric.hpp"
#include "core/metrics/graph_metric.hpp"
#include "core/metrics/matrix_metric.hpp"

#include <circa/circa.hpp>

#include <array>
#include <string>

namespace circa::host {

enum class MetricKind : std::uint8_t {
    plane,
    grid,  ///< Few places, so many ties and repeated points.
    line,
    space,  ///< Five dimensions.
    sphere,
    rounded,
    non_metric,
    asymmetric,
    graph,  ///< Unweighted, and often disconnected.
    weighted_graph,
};

inline constexpr std::array all_metric_kinds{
    MetricKind::plane,  MetricKind::grid,          MetricKind::line,       MetricKind::space,
    MetricKind::sphere, MetricKind::rounded,       MetricKind::non_metric, MetricKind::asymmetric,
    MetricKind::graph,  MetricKind::weighted_graph};

PointSet random_points(Index size, Index dimension, double range, bool whole, Random& random);
Metric random_metric(MetricKind shape, Index size, Random& random);

/// With a random k up to `most_clusters`, and each option set about one time in three.
ClusteringInstance random_options(const Metric& metric, Index most_clusters, Random& random);

/// Distances that are awkward for floating point and for searches: repeated points, tight groups
/// that lie far apart, and units from 1e-9 to 1e12.
Metric degenerate_metric(Index size, Random& random);

/// A power from 0.01 to 200, at which the cost of every distance still fits floating point.
double extreme_power(const Metric& metric, Random& random);

/// An opening cost like that of one of the instance's distances, whatever their unit.
double comparable_opening_cost(const ClusteringInstance& instance, Random& random);

Metric plane_metric(std::vector<double> coordinates);
Metric unweighted_graph(Index size, const std::vector<std::pair<Index, Index>>& edges);

/// For a failure's message.
const char* describe(MetricKind kind);
std::string describe(const ClusteringInstance& instance);

}  // namespace circa::host
