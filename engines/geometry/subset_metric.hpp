#pragma once

#include <circa/metric.hpp>

namespace circa::engines {

/// The metric on some of the points: its point i is `points[i]`.
Metric subset_metric(const Metric& metric, std::vector<Index> points);

}  // namespace circa::engines
