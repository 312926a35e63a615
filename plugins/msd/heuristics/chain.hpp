#pragma once

#include "msd/heuristics/search.hpp"

#include <functional>

namespace circa::msd {

/// Anneals a clustering of some witnesses, extends it to all points, adds those that widened a
/// cluster, and repeats. It starts from `start` on the witnesses `sample`, and returns the best
/// that it met. `improved` hears of each better assignment.
Found anneal_chain(const SearchData& data, const Found& start, std::span<const Index> sample,
                   std::int64_t moves, Random random,
                   const std::function<void(const Found&)>& improved);

}  // namespace circa::msd
