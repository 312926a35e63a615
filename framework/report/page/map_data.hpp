#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

struct MapData {
    std::string json;                  ///< For map.js. It is safe within a script element.
    std::vector<std::string> remarks;  ///< What the map leaves out, or shows only roughly.
};

/// Its size is bounded, whatever the input.
MapData map_data(const Input& input, const Result& result, const Placement& placement);

}  // namespace circa::host
