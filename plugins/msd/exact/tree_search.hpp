#pragma once

#include "msd/exact/projections.hpp"
#include "msd/witnesses.hpp"

namespace circa::msd {

struct SearchOutcome {
    /// No clustering costs less than both this and the best one, which the search has submitted.
    /// It is 0 if the search did not end by itself.
    double bound = 0;
    double work = 0;  ///< A repeatable measure of the effort, in roughly nanoseconds.
};

/// Searches, depth first and in parallel, all clusterings of the witnesses that cost less than
/// `target`. Where one does not extend to all points, the points in its way become witnesses.
SearchOutcome search_below(const SearchData& data, const Projections& projections,
                           Witnesses& witnesses, double target, double most_work);

}  // namespace circa::msd
