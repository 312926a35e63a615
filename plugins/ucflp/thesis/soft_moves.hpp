#pragma once

#include "geometry/unit_costs.hpp"

namespace circa::ucflp {

/// The local search of Arya et al. (2004) for soft capacities, from the given assignment. A move
/// opens copies of one site, for the clients that gain most or for all clients of some other sites.
/// `costs` has the instance's own. Throws GiveUp.
std::vector<Index> improve_by_copies(const FacilityInstance& instance,
                                     const engines::UnitCosts& costs, std::vector<Index> assignment,
                                     const Context& context);

}  // namespace circa::ucflp
