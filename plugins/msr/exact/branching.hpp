#pragma once

#include "msr/exact/branch.hpp"
#include "msr/search_data.hpp"
#include "msr/uncovered.hpp"

namespace circa::msr {

/// Up to `count` upper limits, the most promising first. Each, with its opposite, cuts off the
/// fractional solution. There is one unless every weight is within `tolerance` of a whole number,
/// since ranges go down to single centres.
std::vector<Branch> best_branches(const SearchData& data, const WeightedBalls& support, Index count,
                                  double tolerance);

/// The lower limit that holds where the upper limit `branch` does not.
Branch opposite(Branch branch);

}  // namespace circa::msr
