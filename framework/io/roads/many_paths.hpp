#pragma once

#include "io/roads/road_graph.hpp"
#include "io/tables/read_watch.hpp"

#include <span>

namespace circa::host {

/// One source's distances to the targets that it reaches. Both are named by their positions in
/// their lists.
struct FoundPaths {
    Index source = 0;
    std::span<const Index> targets{};
    std::span<const double> distances{};
};

/// Finds all distances up to `limit` from the sources to the targets, which are vertices and may
/// repeat. Several threads call `take` at once.
void find_paths(RoadGraph graph, std::vector<Index> sources, std::vector<Index> targets,
                double limit, const std::function<void(const FoundPaths&)>& take,
                const ReadWatch& watch);

}  // namespace circa::host
