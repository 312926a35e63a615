#pragma once

#include "loader/registry.hpp"
#include "run/input.hpp"
#include "shapes/sites/facility_data.hpp"

namespace circa::host {

/// The options of ucflp, as the user gave them.
struct FacilityOptions {
    std::optional<double> capacity{};
    std::optional<std::int64_t> max_open{};
    double max_distance = infinity;
    double overload = 1;
};

/// Throws a Refusal if an option is out of range.
void check_options(const FacilityOptions& options);

/// Measures coordinates with the named metric, or with their own if the name is empty.
Input facility_input(FacilityData data, const std::string& metric_name,
                     const FacilityOptions& options, Registry& registry);

}  // namespace circa::host
