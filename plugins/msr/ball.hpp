#pragma once

#include "clustering/ball_table.hpp"

#include <circa/context.hpp>
#include <circa/instance.hpp>

#include <compare>
#include <span>
#include <vector>

namespace circa::msr {

using engines::Ball, engines::BallTable;

using Balls = std::vector<Ball>;

double total_cost(const ClusteringInstance& instance, const Balls& balls);

/// The largest radius that costs at most `cost`, rounded up; negative if there is none.
double radius_within(const ClusteringInstance& instance, double cost);

std::vector<Index> centers_of(const Balls& balls);

/// Whether the ball holds the centre of one of the others, or one of them holds its centre.
bool repeats(const Metric& metric, const Ball& ball, const Balls& others);

/// The smallest ball around `center` that holds the cluster, of which it is a member.
Ball ball_around(const Metric& metric, Index center, std::span<const Index> members);

/// The smallest ball around any member that so many tries find, from `center` on. Each try's
/// farthest member bounds the radius around all others, and the least bound is tried next. In the
/// plane a few tries find the best centre.
Ball smallest_ball(const Metric& metric, std::span<const Index> members, Index center,
                   int most_tries, const Context& context);

/// The smallest balls around a solution's centres that hold their clusters.
Balls balls_of(const Metric& metric, const Solution& solution);

}  // namespace circa::msr
