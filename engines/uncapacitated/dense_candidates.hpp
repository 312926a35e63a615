#pragma once

#include "geometry/products.hpp"
#include "uncapacitated/dense_swaps.hpp"

namespace circa::engines::uncapacitated {

/// The sites that are most likely to improve on the open ones, the best first. It measures only a
/// few times as many pairs as the table holds.
std::vector<Index> next_candidates(const Task& task, const Products& products,
                                   const DenseTable& table, const DenseSwaps& swaps,
                                   Random& random);

}  // namespace circa::engines::uncapacitated
