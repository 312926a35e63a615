#pragma once

#include "core/metrics/kernels.hpp"

#include <circa/metric.hpp>

#include <vector>

namespace circa::host {

/// Coordinates, one row for each point.
struct PointSet {
    std::vector<double> values;
    Index dimension = 0;

    Index size() const {
        return dimension == 0 ? 0 : static_cast<Index>(values.size() / dimension);
    }
    Coordinates view() const { return {values.data(), size(), dimension}; }
};

/// Distances by `formula`, computed when asked for. The two formulas on the sphere take latitude
/// and longitude.
Metric coordinate_metric(PointSet points, Formula formula);

}  // namespace circa::host
