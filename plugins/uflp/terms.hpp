#pragma once

#include "uncapacitated/task.hpp"

#include <circa/solver.hpp>

namespace circa::uflp {

inline engines::uncapacitated::Terms terms_of(const Instance& instance) {
    const FacilityInstance& sites = instance;
    const std::optional<double> given = instance.extras().number("unserved-cost");
    const std::span<const double> own = instance.extras().column("unserved_cost");
    std::vector<double> penalty(sites.client_count(), infinity);
    for (Index client = 0; client < sites.client_count() && (given || !own.empty()); ++client) {
        penalty[client] = sites.demand[client] * (given ? *given : own[client]);
    }
    return {.opening = {sites.opening_cost.begin(), sites.opening_cost.end()},
            .penalty = std::move(penalty),
            .least_open = instance.extras().count("min-open")};
}

/// Both solvers honour all of these.
inline constexpr std::uint64_t all_options =
    option::max_open | option::forbidden_pairs | option::required;

inline std::vector<std::string> all_extras() {
    return {"min-open", "unserved-cost", "unserved_cost", CIRCA_COLUMN_FIXED};
}

}  // namespace circa::uflp
