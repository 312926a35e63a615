#pragma once

#include "msr/exact/branch.hpp"
#include "msr/search_data.hpp"

namespace circa::msr {

struct Prices {
    Balls balls{};  ///< With a negative reduced cost, from all over the input; the best first.

    /// The Lagrangian bound of the multipliers: no cover within the branches costs less than both
    /// this and the best cost. It does not depend on the accuracy of any linear program.
    double bound = -infinity;
    double work = 0;  ///< A repeatable measure of the effort, in roughly nanoseconds.
};

/// Searches all balls that cost at most `best_cost`, in parallel.
Prices price(const SearchData& data, const std::vector<Index>& witnesses,
             const std::vector<Branch>& branches, const Duals& duals, double best_cost);

/// Searches only a few centres near each of `balls`. **Its bound is a guess, and proves nothing.**
Prices price_near(const Balls& balls, Random& random, const SearchData& data,
                  const std::vector<Index>& witnesses, const std::vector<Branch>& branches,
                  const Duals& duals, double best_cost);

}  // namespace circa::msr
