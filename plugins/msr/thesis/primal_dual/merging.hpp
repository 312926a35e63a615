#pragma once

#include "msr/thesis/primal_dual/dual_ascent.hpp"

namespace circa::msr {

/// Each selected ball, grown until it holds its cluster.
Balls grown(const Metric& metric, std::span<const Selected> selected);

/// Friggstad and Jamshidian's merging of two families from nearly the same price: `many` has more
/// than `most` balls, and `few` has not. Returns nothing where their analysis takes `few` alone.
std::optional<Balls> merge_families(const Metric& metric, const BallTable& table,
                                    std::span<const Selected> many, std::span<const Selected> few,
                                    Index most);

}  // namespace circa::msr
