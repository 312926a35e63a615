#pragma once

#include <circa/context.hpp>

namespace circa::engines {

/// Clusterings in which each point goes to its nearest centre.
struct Traversal {
    Solution cheapest{};  ///< Around the first few centres: as many as make the radii cost least.
    Solution finest{};    ///< Around all of them.
};

/// How many centres a start can afford in about half a second. Each costs a row of distances.
Index affordable_centers(const Metric& metric);

/// Takes up to k centres, each the point farthest from those before it (Gonzalez 1985). That finds
/// groups which lie well apart in any dimension. It takes fewer if the input is large or the host
/// asks for a stop, and those may fail to reach every component.
Traversal farthest_first(const ClusteringInstance& instance, const Context& context);

}  // namespace circa::engines
