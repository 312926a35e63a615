/// The table of Behsaz 2012, sections 3.5.2 and 3.5.3, and on a plain tree that of Bateni and
/// Hajiaghayi 2009. No state names a client. It has one count for each portal and type: the units
/// that leave there, less the slots that are offered there. Only states that can be reached are
/// kept.
#pragma once

#include "ucflp/thesis/counts/table_steps.hpp"

namespace circa::ucflp {

struct CountedPlan {
    double cost = infinity;
    std::vector<SiteType> slots{};  ///< By site; empty if no plan was found.
    /// No plan costs less. It is the cost unless the tables grew too large, and were cut down to
    /// their most promising states.
    double bound = 0;
};

/// The best plan for the rounded demands, where a unit costs `rate` times its size times its
/// shortest way through portals. Throws GiveUp.
CountedPlan best_counted_plan(const FacilityInstance& instance, const RoundedDemands& demands,
                              const PortalTree& tree, double rate, const Context& context);

}  // namespace circa::ucflp
