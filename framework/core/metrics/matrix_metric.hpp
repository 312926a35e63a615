#pragma once

#include <circa/metric.hpp>

#include <vector>

namespace circa::host {

/// values[a * size + b] is the distance from a to b: finite, and at least 0.
struct DistanceMatrix {
    std::vector<double> values;
    Index size = 0;

    double& at(Index from, Index to) { return values[static_cast<std::size_t>(from) * size + to]; }
};

/// The diagonal counts as 0. Nothing is assumed about the triangle inequality.
Metric matrix_metric(DistanceMatrix matrix);

}  // namespace circa::host
