#pragma once

#include <circa/reader.hpp>

namespace circa::osm {

/// Reads the ways, and then the nodes that they use. It calls `poll` often, which may throw. Throws
/// a Refusal for a bad file.
Roads read_street_map(const ReadRequest& request, const std::function<void()>& poll);

}  // namespace circa::osm
