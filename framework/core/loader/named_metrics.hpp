/// The metrics that --metric can name: the built-in ones, then those of plugins.
#pragma once

#include "core/loader/registry.hpp"
#include "core/metrics/coordinate_metric.hpp"

namespace circa::host {

struct MetricListing {
    std::string name;
    std::string summary;
    std::filesystem::path library;  ///< Empty if built in.
};

std::vector<MetricListing> list_metrics(Registry& registry);

/// Throws a Refusal if the name is unknown or ambiguous, or if the metric refuses the points.
Metric named_metric(Registry& registry, const std::string& name, PointSet points);

/// The name that a summary shows: "euclidean", or one name for all of TSPLIB's types.
std::string formula_name(Formula formula);

}  // namespace circa::host
