/// Small instances on sites with random mixes of all rules and options, and their optimum where
/// demands may be split.
#pragma once

#include "check/samples.hpp"
#include "check/shapes/shape_sampling.hpp"
#include "support/capacity_instances.hpp"

namespace circa::test {

host::Sample sample_for(const host::ProblemEntry& problem, int seed, host::Registry& registry,
                        bool needs_a_rule = true);

/// On others, the simplex method is less exact than the solvers.
bool has_plain_numbers(const FacilityInstance& sites);

/// By a linear program for each set of open sites and plants.
double least_split_cost_under_rows(const Instance& instance);

/// Likewise for the plants alone; `loads` are by site.
double least_supply_cost(const Plants& plants, std::span<const double> loads);

/// A flow may use the tolerance of a row, and so cost a little less than the program's optimum.
void expect_nearly_proved(const host::Result& result, double optimum);

}  // namespace circa::test
