#pragma once

#include "metrics/matrix_metric.hpp"
#include "metrics/shortest_paths.hpp"
#include "shapes/source_data.hpp"
#include "tables/read_options.hpp"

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
    ReadNotes notes{};
    std::shared_ptr<const Table> rows{};  ///< If the points are a table's rows.
    std::string crs{};                    ///< The projected system that the file names, if any.
};

}  // namespace circa::host
