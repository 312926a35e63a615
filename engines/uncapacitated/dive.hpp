#pragma once

#include "uncapacitated/relaxation.hpp"

namespace circa::engines::uncapacitated {

/// Takes the columns with the largest shares, a few at a time, and lets the prices follow. It ends
/// early once the bound shows that the result will cost `limit` or more.
std::vector<Index> dive(const Model& model, Decisions decisions, std::vector<double> prices,
                        double limit, Random& random, const ShouldStop& should_stop);

}  // namespace circa::engines::uncapacitated
