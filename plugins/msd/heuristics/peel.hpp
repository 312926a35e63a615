#pragma once

#include "msd/heuristics/search.hpp"

#include <functional>

namespace circa::msd {

/// The usual shape of an optimum for a power up to 1: the largest cluster of `start` less its
/// outermost points, which become singletons and outliers. Returns the better of the two.
/// `improved` hears of each better assignment.
Found peeled(const SearchData& data, const Found& start,
             const std::function<void(const Found&)>& improved);

}  // namespace circa::msd
