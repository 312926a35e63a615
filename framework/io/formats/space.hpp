#pragma once

#include "core/metrics/coordinate_metric.hpp"
#include "core/metrics/matrix_metric.hpp"
#include "core/metrics/shortest_paths.hpp"
#include "io/tables/read_options.hpp"

#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace circa::host {

class Table;

/// What a reader of points, matrices or graphs returns.
struct Space {
    std::variant<PointSet, DistanceMatrix, EdgeList> data{};
    std::vector<std::string> ids{};        ///< Empty for 1, 2, 3, ...
    Formula formula = Formula::euclidean;  ///< For a PointSet, unless the user names a metric.
    std::string detail{};                  ///< What was used, for the summary: "columns x, y".
    ReadNotes notes{};
    std::shared_ptr<const Table> rows{};  ///< If the points are a table's rows.
    std::string crs{};                    ///< The projected system that the file names, if any.
};

}  // namespace circa::host
