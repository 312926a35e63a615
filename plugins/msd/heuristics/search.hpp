#pragma once

#include "msd/heuristics/start.hpp"
#include "msd/search_data.hpp"

namespace circa::msd {

/// Improves a clustering round by round, and submits each better one. The outcome does not depend
/// on the number of threads.
class LocalSearch {
public:
    LocalSearch(const SearchData& data, Start start);

    /// `moves` is the effort for each cluster.
    void run_round(std::int64_t moves, Random random);

    /// Goes on from this clustering too, if it is cheaper than the second start so far.
    void adopt(Found found);

    const Found& best() const { return best_; }

private:
    void submit(const Found& found) const;

    const SearchData& data_;
    Found best_;
    Found even_;  ///< Clusters of like size, from which each round also starts.
    bool has_run_ = false;
};

}  // namespace circa::msd
