#pragma once

#include "io/source_data.hpp"
#include "metrics/matrix_metric.hpp"
#include "metrics/shortest_paths.hpp"

#include <string>
#include <variant>
#include <vector>

namespace circa::host {

/// What a reader of points, matrices or graphs returns.
struct Space {
    std::variant<PointSet, DistanceMatrix, EdgeList> data{};
    std::vector<std::string> ids{};        ///< Empty for 1, 2, 3, ...
    Formula formula = Formula::euclidean;  ///< For a PointSet, unless the user names a metric.
    std::string detail{};                  ///< What was used, for the summary: "columns x, y".
    std::vector<std::string> warnings{};
    std::vector<Index> columns{};         ///< Of a table: those that hold the coordinates.
    std::shared_ptr<const Table> rows{};  ///< That table.
};

}  // namespace circa::host
