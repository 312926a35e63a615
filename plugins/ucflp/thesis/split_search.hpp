#pragma once

#include "ucflp/thesis/split_plan.hpp"

namespace circa::ucflp {

/// The local search of Korupolu, Plaxton and Rajaraman for splittable demands: add, drop or swap a
/// facility while that pays. Required facilities stay open. `improved` hears of each plan.
///
/// Returns the last plan: a local optimum unless the host asked for a stop. Nothing if the demand
/// does not fit even with every facility open. A stop in the middle of a flow throws GiveUp.
std::optional<SplitPlan> search_split_plans(const Model& model, const Context& context,
                                            const std::function<void(const SplitPlan&)>& improved);

}  // namespace circa::ucflp
