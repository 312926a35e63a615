/// The table of Behsaz 2012, sections 3.5.2 and 3.5.3. An open facility breaks into slots, each for
/// one type of client. Slots and clients travel up the quadtree until they are matched. A state
/// names the leaves that they come from, and pays their portal distance at the match.
#pragma once

#include "ucflp/thesis/qptas/demand_types.hpp"
#include "ucflp/thesis/qptas/quadtree.hpp"
#include "ucflp/thesis/slot_rounding.hpp"

namespace circa::ucflp {

inline constexpr Index most_table_clients = 12;
inline constexpr Index most_table_facilities = 8;

struct PortalPlan {
    double cost = 0;
    SplitAssignment shares{};  ///< Only small clients are split.
};

/// The best plan for the rounded demands, if it costs less than `budget`. `model` has the costs
/// along portal paths. Throws GiveUp.
std::optional<PortalPlan> best_portal_plan(const Model& model, const DemandTypes& types,
                                           const Quadtree& tree, double budget,
                                           const Context& context);

}  // namespace circa::ucflp
