#pragma once

#include "metrics/coordinate_metric.hpp"

#include <memory>

namespace circa::host {

class Table;

/// What the outputs show of the user's input, beyond the instance.
struct SourceData {
    std::shared_ptr<const Table> rows{};  ///< Of the points or the clients; null unless a table.
    /// Two coordinates for each point, or for the sites and then the clients; or none.
    PointSet places{};
    bool in_degrees = false;  ///< They are latitude and longitude.
};

/// Sets the places, if the points have two coordinates. `metric` is the name that the user gave.
void keep_places(SourceData& source, const PointSet& points, Formula formula,
                 const std::string& metric);

}  // namespace circa::host
