/// What the approximation algorithms for uflp share (Behsaz 2012, section 3.1.1).
#pragma once

#include "geometry/unit_costs.hpp"

#include <circa/solver.hpp>

namespace circa::uflp {

using engines::UnitCosts;

/// A solver's `solve`, from a function that works on the table and may throw GiveUp.
std::function<void(const Instance&, Context&)> on_table(void (*solve)(const Instance&,
                                                                      const UnitCosts&,
                                                                      const Context&));

/// Their table holds every pair.
void check_table_size(const FacilityInstance& instance, const Arguments& arguments);

/// Whether the instance is metric by its kind, or passes the test.
bool is_metric(const Instance& instance, const UnitCosts& costs, const Context& context);

/// Greedy augmentation (Guha and Khuller 1999): while it pays, adds the site that saves most for
/// its opening cost.
std::vector<Index> augmented(const UnitCosts& costs, std::vector<Index> sites,
                             const Context& context);

}  // namespace circa::uflp
