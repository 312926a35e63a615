#pragma once

#include "search/portfolio.hpp"
#include "uncapacitated/relaxation.hpp"

namespace circa::engines::uncapacitated {

/// What a part is solved from, and how well.
struct PartRequest {
    std::vector<double> prices;
    std::vector<Index> start;
    double tolerance = 0;
    double most_work = 0;
    std::uint64_t seed = 0;
};

/// What is known of one part of a Partition.
struct PartResult {
    double bound = 0;

    double cost = infinity;
    std::vector<Index> open{};  ///< The best columns that were found.
    /// By column: bounds if it is taken, and if it is dropped.
    std::vector<double> if_taken{};
    std::vector<double> if_dropped{};
};

/// A part's own gap is small, so the prices decide far more columns than in the whole model. That
/// leaves little for branch and cut, or else for a tree. All columns are free, in any number.
PartResult solve_part(const Model& part, const PartRequest& request, const ShouldStop& should_stop);

}  // namespace circa::engines::uncapacitated
