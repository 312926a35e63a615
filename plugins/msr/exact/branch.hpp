#pragma once

#include "msr/ball.hpp"

#include <vector>

namespace circa::msr {

/// A limit on the number of balls whose centre lies in a range of the tree's order, and whose
/// radius is at least `least_radius`. Unlike a limit on one ball, it is not evaded by taking the
/// ball next door.
struct Branch {
    Index begin = 0;
    Index end = 0;
    double least_radius = 0;
    bool at_least = false;  ///< Otherwise at most.
    Index count = 0;

    bool counts(Index center_position, double radius) const {
        return begin <= center_position && center_position < end && radius >= least_radius;
    }
};

/// Multipliers of the cover program. Whatever their values, they give a valid bound.
struct Duals {
    std::vector<double> witnesses{};  ///< Each at least 0.
    std::vector<double> branches{};   ///< At least 0 for a lower limit, at most 0 for an upper one.
    double ball = 0;                  ///< The price of using one of the k balls; at least 0.
};

}  // namespace circa::msr
