#pragma once

#include "run/input.hpp"
#include "run/result.hpp"

namespace circa::host {

/// Where each point or client went, as the row-wise outputs show it.
struct Placement {
    /// Its cluster's label or its site's row; -1 for an outlier, and for all without a solution.
    std::vector<Index> group{};
    /// Per cluster its centre. For msd that is the member nearest to both ends of its diameter.
    std::vector<Index> centers{};
    /// From its centre or its site; NaN if it has none, or if the instance has only total costs.
    std::vector<double> distance{};
};

Placement placement_of(const Input& input, const Result& result);

/// The id of a point or a client.
std::string item_id(const Instance& instance, Index item);

}  // namespace circa::host
