#pragma once

#include "geometry/unit_costs.hpp"

namespace circa::engines {

/// An optimum of the linear program of facility location.
struct FacilityProgram {
    std::vector<double> open{};                 ///< By site.
    std::vector<std::vector<double>> shares{};  ///< By site, then client.
    std::vector<double> prices{};               ///< The duals, for a unit of each client's weight.
    double bound = 0;                           ///< Proved from the duals.
};

/// Without capacities, both lists are empty.
struct SiteRoom {
    std::span<const double> demand{};
    std::span<const double> capacity{};
};

/// `some_cost` is of the order of the optimum. Throws GiveUp, also if the program has no solution.
FacilityProgram solve_facility_program(const UnitCosts& costs, double some_cost, SiteRoom room,
                                       const Context& context);

}  // namespace circa::engines
