#pragma once

#include "core/metrics/coordinate_metric.hpp"
#include "core/rules/applied_rule.hpp"

#include <functional>
#include <memory>

namespace circa::host {

class Table;
struct StreetMap;

/// What the outputs show of the user's input, beyond the instance.
struct SourceData {
    std::shared_ptr<const Table> rows{};  ///< Of the points or the clients; null unless a table.
    std::shared_ptr<const Table> site_rows{};   ///< Likewise.
    std::shared_ptr<const Table> plant_rows{};  ///< Likewise.
    /// Two coordinates for each point, or for the sites and then the clients; or none.
    PointSet places{};
    PointSet plant_places{};  ///< Likewise.
    bool in_degrees = false;  ///< They are latitude and longitude.
    std::string crs{};        ///< Their system, if the input names another than WGS 84.
    /// The sites' capacities as given, where infinity is no limit.
    std::vector<double> capacity{};
    /// From a client's site to it; not set if the input has only total costs.
    std::function<double(Index client, Index site)> distance{};
    /// The service cost, whatever --max-distance and the fixed sites say; infinite if the input has
    /// none. It is set where `distance` is.
    std::function<double(Index client, Index site)> cost_without_limits{};
    bool sites_are_clients = false;
    std::string unit{};   ///< Of the distances to sites, if it is known: "km", "min".
    std::string roads{};  ///< What the summary says of the network; empty if there is none.
    std::string snap{};   ///< How the places joined it.
    std::shared_ptr<const StreetMap> streets{};  ///< If it has coordinates.

    Distances distances{};  ///< `distance` in batches, where that is faster.

    /// For each of the user's rules its columns. One of sites that the user did not name has no
    /// values.
    std::vector<std::vector<ColumnData>> rule_columns{};
};

/// Sets the places, if the points have two coordinates. `metric` is the name that the user gave.
void keep_places(SourceData& source, const PointSet& points, Formula formula,
                 const std::string& metric);

}  // namespace circa::host
