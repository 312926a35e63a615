#pragma once

#include "clustering/separator_recursion.hpp"
#include "msr/ball.hpp"

namespace circa::msr {

/// The multipliers of the program that covers all points by k balls (Behsaz 2012, section 2.1.2).
/// They are feasible however the program ends. `cover` is a solution that costs more than 0.
engines::CoverPrices cover_prices(const ClusteringInstance& instance, const BallTable& table,
                                  const Balls& cover, const Context& context);

}  // namespace circa::msr
