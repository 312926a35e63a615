#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

struct Spot {
    double x = 0;
    double y = 0;

    auto operator<=>(const Spot&) const = default;
};

/// Places in the plane whose distances resemble the instance's: for each point, or for the sites
/// and then the clients. Without a metric, a site lies amid its clients, and is NaN if it has none.
std::vector<Spot> projected_places(const Instance& instance, const Placement& placement);

}  // namespace circa::host
