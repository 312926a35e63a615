#pragma once

#include "capacitated/split_plan.hpp"

namespace circa::engines::capacitated {

inline bool has_equal_capacities(const FacilityInstance& instance) {
    return std::ranges::min(instance.capacity) == std::ranges::max(instance.capacity);
}

/// The check of the solvers that run this search.
void check_searchable(const FacilityInstance& instance, const Arguments& arguments);

/// The local search of Korupolu, Plaxton and Rajaraman for splittable demands: add, drop or swap a
/// facility while that pays. Where capacities differ, it also makes the moves of exchanges.hpp.
/// Required facilities stay open. `improved` hears of each plan.
///
/// Returns the last plan: a local optimum unless the host asked for a stop. Nothing if the demand
/// does not fit even with every facility open. A stop in the middle of a flow throws GiveUp.
std::optional<RoutedPlan> search_split_plans(
    const Model& model, const Context& context,
    const std::function<void(const RoutedPlan&)>& improved);

}  // namespace circa::engines::capacitated
