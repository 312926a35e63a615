/// The Lagrangian method of Charikar and Panigrahy (Behsaz 2012, section 2.1.2).
#pragma once

#include "clustering/dual_ascent.hpp"

#include <circa/solver.hpp>

namespace circa::engines {

/// Some points, and a ball that holds them.
struct HeldPoints {
    Ball ball{};
    std::vector<Index> points{};
};

/// What the objective makes of the method's balls. Several threads call these.
struct CoverPricing {
    std::function<double(const HeldPoints&)> cost;
    /// The clusters of a whole cover, with their cost.
    std::function<std::pair<Solution, double>(const std::vector<HeldPoints>&)> solution;
};

/// Friggstad and Jamshidian's merging of two families from nearly the same price: `many` has more
/// than `most` balls, and `few` has not. Returns nothing where their analysis takes `few` alone.
std::optional<std::vector<HeldPoints>> merge_families(const Metric& metric, const BallTable& table,
                                                      std::span<const Selected> many,
                                                      std::span<const Selected> few, Index most,
                                                      const CoverPricing& pricing);

/// Submits its covers, and returns a lower bound on the sum of radii. With `guesses` it also tries
/// each ball as the largest, as the factors need. It needs a first solution. Throws GiveUp.
double cover_by_prices(const ClusteringInstance& instance, const CoverPricing& pricing,
                       bool guesses, const Context& context);

/// The parameter guess_up_to, and the check, of the solvers that call that.
Parameter guessing_parameter();
void check_ball_table(const ClusteringInstance& instance, const Arguments& arguments);

}  // namespace circa::engines
