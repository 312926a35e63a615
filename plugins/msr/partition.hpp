#pragma once

#include "geometry/point_tree.hpp"
#include "msr/ball.hpp"

#include <functional>

namespace circa::msr {

/// Turns a cover into clusters that cost no more. Each centre keeps its largest ball and goes to
/// it; every other point goes to the nearest centre *whose ball holds it*, or is an outlier. The
/// nearest centre of all, or the first ball, could cost more than the cover.
Solution partition(const engines::PointTree& tree, const Metric& metric, Balls balls);

/// The same, or nothing once `give_up` returns true.
std::optional<Solution> partition(const engines::PointTree& tree, const Metric& metric, Balls balls,
                                  const std::function<bool()>& give_up);

/// The same for a caller without a tree.
Solution partition(const Metric& metric, Balls balls);

}  // namespace circa::msr
