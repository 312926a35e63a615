#pragma once

#include "clustering/ball_table.hpp"

#include <cmath>

namespace circa::engines {

/// What is left to cover after a guess.
struct Remainder {
    std::vector<std::uint8_t> has{};  ///< Per point.
    Index balls = 0;
    double largest_radius = 0;
    double power = 1;  ///< A ball costs its radius to this power.

    double cost(double radius) const { return power == 1 ? radius : std::pow(radius, power); }
};

/// A tight ball that was selected, and the points that it takes on. In a metric they lie within
/// three times its radius.
struct Selected {
    Ball ball{};
    std::vector<Index> inside{};
    std::vector<Index> cluster{};
};

struct Ascent {
    std::vector<Selected> selected{};  ///< Disjoint within the remainder.
    double bound = 0;                  ///< On the cost of covering the remainder.
};

/// Charikar and Panigrahy's primal-dual step, with `price` as the cost of opening a ball.
Ascent ascend(const BallTable& table, const Remainder& remainder, double price);

}  // namespace circa::engines
