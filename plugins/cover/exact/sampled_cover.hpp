#pragma once

#include "cover/exact/cover_search.hpp"
#include "geometry/client_map.hpp"

namespace circa::cover {

/// About how many pairs are within reach, from a few of the sites.
double estimated_pairs(const engines::SiteCosts& costs, const engines::ClientMap& map);

/// Covers all clients, where the pairs are too many to hold. Plans come from a sample of the sites,
/// and the bound from a sample of the clients, which no cover may miss either.
void search_samples(const engines::SiteCosts& costs, const engines::ClientMap& map, double pairs,
                    BestSites& best, const Context& context);

}  // namespace circa::cover
