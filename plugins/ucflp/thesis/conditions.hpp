/// What the theorems of Behsaz 2012, chapter 3, ask of an instance.
#pragma once

#include "capacitated/split_search.hpp"
#include "geometry/domain.hpp"
#include "geometry/unit_costs.hpp"
#include "ucflp/engine.hpp"

#include <circa/solver.hpp>

namespace circa::ucflp {

/// The options under which these algorithms still run, though their factors do not hold.
inline constexpr std::uint64_t tolerated_options = option::forbidden_pairs | option::required;

/// Whether the demand is above that share of the capacity, by the host's rule for what fits: three
/// demands of 0.1 fit in 0.3, so none is above a third.
inline bool is_above(double demand, double share, double capacity) {
    return demand > share * largest_load(capacity);
}

inline bool has_required_sites(const FacilityInstance& instance) {
    return std::ranges::any_of(instance.required, [](auto mark) { return mark != 0; });
}

/// Equal capacities, no extra constraints, and costs per unit of demand that are metric.
bool meets_conditions(const FacilityInstance& instance, const Context& context);

/// The model with all pairs. Nothing if the host asks for a stop, or after telling it of a simple
/// reason why there is no solution.
std::optional<Model> complete_model(const FacilityInstance& instance, const Context& context);

using engines::require_pairs_at_most, engines::Solve, engines::until_given_up;

}  // namespace circa::ucflp
