#pragma once

#include "msr/ball.hpp"

#include <circa/context.hpp>

namespace circa::msr {

/// Disjoint balls of radius at least 1 that cover a graph.
struct GraphCover {
    double radii = infinity;
    Balls balls{};
};

struct GraphCovers {
    std::vector<GraphCover> by_count{};  ///< Entry i is the best with at most i + 1 balls.
    bool optimal = true;                 ///< False if the search had to end early.
};

/// The best covers of a connected unweighted graph by 1 to `most` balls (Behsaz 2012, Algorithms
/// 2.3.1 and 2.3.2). The list ends where more balls gain nothing.
GraphCovers best_covers(const Graph& graph, Index most, const Context& context);

}  // namespace circa::msr
