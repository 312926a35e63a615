#pragma once

#include "msr/exact/branch.hpp"
#include "msr/landscape.hpp"
#include "msr/uncovered.hpp"

#include <optional>

namespace circa::msr {

/// An upper limit that, with its opposite, cuts off the fractional solution. There is one unless
/// every weight is a whole number, since ranges go down to single centres.
std::optional<Branch> choose_branch(const Landscape& landscape, const WeightedBalls& support);

/// The lower limit that holds where the upper limit `branch` does not.
Branch opposite(Branch branch);

}  // namespace circa::msr
