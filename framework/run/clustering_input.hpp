#pragma once

#include "formats/space.hpp"
#include "loader/registry.hpp"
#include "run/input.hpp"

namespace circa::host {

/// The options of msr and msd, as the user gave them.
struct ClusteringOptions {
    std::optional<std::int64_t> k{};
    double power = 1;
    std::optional<double> opening_cost{};
    std::int64_t outliers = 0;
    bool no_singletons = false;
};

/// Throws a Refusal if the options are out of range or do not go together.
void check_options(Problem problem, const ClusteringOptions& options);

/// Measures the space with the named metric, or with its own if the name is empty.
Input clustering_input(Problem problem, Space space, const std::string& metric_name,
                       const ClusteringOptions& options, Registry& registry);

}  // namespace circa::host
