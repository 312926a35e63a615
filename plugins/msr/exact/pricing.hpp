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

/// The same for multipliers that are far from optimal. It lowers them within each ball that they
/// overpay, those in `known` first, and searches again where it found one. The bound then loses
/// each excess once, and not the worst once for every ball. It may leave `tolerance` unrepaired.
Prices price_and_repair(const SearchData& data, const std::vector<Index>& witnesses,
                        const std::vector<Branch>& branches, const Duals& duals, double best_cost,
                        const Balls& known, double tolerance);

/// Searches only a few centres near each of `balls`, and some random ones. **Its bound is a guess
/// at that of `price_and_repair`, and proves nothing.**
Prices price_near(const Balls& balls, Random& random, const SearchData& data,
                  const std::vector<Index>& witnesses, const std::vector<Branch>& branches,
                  const Duals& duals, double best_cost);

}  // namespace circa::msr
