#pragma once

#include "msr/exact/node.hpp"
#include "msr/incumbent.hpp"

namespace circa::msr {

/// Works on a node that has an estimate, by a first-order method. A highly fractional program takes
/// the simplex method seconds, and three digits are enough to bound and split it.
///
/// Returns the nodes that replace it: none if it is closed or time ran out, its two children, or
/// itself for the simplex method.
std::vector<Node> solve_by_first_order(const SearchData& data, const Incumbent& incumbent,
                                       const Node& node, const Listener& listener);

}  // namespace circa::msr
