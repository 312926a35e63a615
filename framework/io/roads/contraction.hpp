#pragma once

#include "io/roads/road_graph.hpp"
#include "io/tables/read_watch.hpp"

namespace circa::host {

/// A contraction hierarchy (Geisberger, Sanders, Schultes and Delling 2008) that may stop short of
/// the top, and leave a *core*. Some shortest path between any two vertices first climbs, then
/// stays in the core, and then descends.
struct Hierarchy {
    struct Link {
        Index other = 0;
        double out = infinity;  ///< The length towards the other vertex.
        double in = infinity;
    };

    std::vector<Index> order{};  ///< The vertices below the core, the lowest first.
    /// By vertex. Below the core they lead to higher vertices, and in the core to its others.
    std::vector<std::vector<Link>> links{};
};

/// Contracts for as long as that saves more than it costs, if so many searches of the whole graph
/// follow. The result does not depend on the number of threads.
Hierarchy contract(const RoadGraph& graph, double searches, const ReadWatch& watch);

}  // namespace circa::host
