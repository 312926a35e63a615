#pragma once

#include "capture/exact/market.hpp"
#include "search/incumbent.hpp"
#include "search/work_clock.hpp"

namespace circa::capture {

/// The open sites of the best plan.
using BestSites = engines::Incumbent<std::vector<Index>>;

/// Keeps the sites if they keep the rules and lose less.
void offer(const Market& market, const std::vector<Index>& open, BestSites& best);

/// Adds, swaps and drops sites while that breaks the rows less, or else loses less. It offers each
/// plan on the way. `open` has the required sites, and is within the count.
void improve_by_swaps(const Market& market, std::vector<Index> open, BestSites& best,
                      const engines::ShouldStop& should_stop);

}  // namespace circa::capture
