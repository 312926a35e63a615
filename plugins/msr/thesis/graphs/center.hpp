#pragma once

#include "msr/ball.hpp"

#include <circa/context.hpp>

namespace circa::msr {

struct GraphCenter {
    Ball ball{};             ///< Holds every vertex.
    Index least_radius = 0;  ///< No such ball is smaller. Its radius, if the search was completed.
};

using GoodEnough = std::function<bool(const GraphCenter&)>;

/// The smallest ball around a connected unweighted graph. On a long ring, proving that takes a
/// search from every vertex, so after a second's work it settles for what is `good_enough`.
GraphCenter graph_center(const Graph& graph, const Context& context,
                         const GoodEnough& good_enough = {});

}  // namespace circa::msr
