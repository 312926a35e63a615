/// Picks promising sites from the costs of a few clients, without a pass over all pairs.
#pragma once

#include "ucflp/heuristics/start/best_plan.hpp"

#include <circa/random.hpp>

namespace circa::ucflp {

/// The required sites, and others where the demand is, until they hold it all with a little to
/// spare. In rising order; none if they cannot hold it, or the host asks for a stop.
std::vector<Index> first_sites(const FacilityInstance& instance, const Context& context);

/// About `size` sites in rising order: the open ones, for each of them those that would serve its
/// clients best, and random ones. All sites, if those are not many more.
std::vector<Index> draw_shortlist(const FacilityInstance& instance, const BestPlan& best,
                                  Index size, const Context& context, Random& random);

}  // namespace circa::ucflp
