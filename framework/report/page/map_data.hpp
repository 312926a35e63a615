#pragma once

#include "io/text/json.hpp"
#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

struct MapData {
    Json fields;                       ///< For map.js.
    std::vector<std::string> remarks;  ///< What the map leaves out, or shows only roughly.
};

/// The plan that a map is compared with, if any.
struct Counterpart {
    const Verified* plan = nullptr;
    bool is_later = false;  ///< The map itself shows today.
};

/// Its size is bounded, whatever the input.
MapData map_data(const Input& input, const Result& result, Counterpart other = {});

/// With every '<' escaped, so that no text can end a script element.
std::string script_json(const Json& value);

}  // namespace circa::host
