#pragma once

#include "linear/binary_program.hpp"

#include <circa/random.hpp>

namespace circa::engines {

/// Inequalities that `values` break, though all binary solutions of `rows` keep them. Each is half
/// the sum of some rows and bounds, rounded up (Caprara and Fischetti 1996). They are found by
/// elimination modulo 2 (Koster, Zymolka and Kutschka 2009), in an order that `random` varies.
std::vector<Inequality> zero_half_cuts(std::span<const Inequality> rows,
                                       std::span<const double> values, Random& random);

}  // namespace circa::engines
