#pragma once

#include "search/cost_grid.hpp"
#include "search/incumbent.hpp"
#include "search/portfolio.hpp"
#include "set_cover/reduction.hpp"

namespace circa::cover {

using BestSites = engines::Incumbent<std::vector<Index>>;

/// Local search on a reduced model, whose columns stand for the sites in `origin`. It borrows both.
engines::Worker improving_worker(const engines::ReducedCover& reduced, BestSites& best,
                                 const engines::CostGrid& grid);

/// Searches until the best sites are proved, or the host says stop.
void search_covers(engines::ReducedCover reduced, BestSites& best, const engines::CostGrid& grid,
                   const Context& context);

}  // namespace circa::cover
