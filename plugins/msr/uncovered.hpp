/// Separation: the points that a set of balls, whole or fractional, fails to cover.
#pragma once

#include "msr/ball.hpp"
#include "msr/search_data.hpp"

#include <unordered_set>

namespace circa::msr {

struct WeightedBalls {
    Balls balls{};
    std::vector<double> weights{};
};

/// About `wanted` points outside `known` whose balls weigh less than `needed` in total. They lie
/// far apart, and as far outside the balls as possible. Returns none only if there is none.
/// Once the host has asked for a stop, finding none proves nothing.
std::vector<Index> find_uncovered(const SearchData& data, const WeightedBalls& cover, double needed,
                                  const std::unordered_set<Index>& known, Index wanted);

}  // namespace circa::msr
