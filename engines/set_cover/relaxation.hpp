#pragma once

#include "linear/cheapest_choice.hpp"
#include "set_cover/model.hpp"

#include <cmath>

namespace circa::engines {

/// The Lagrangian relaxation of a CoverModel's rows. Its value is a lower bound at any prices of at
/// least 0, so every bound of the search is proved here, also when a linear program gave the
/// prices.
class CoverRelaxation {
public:
    /// It borrows the model.
    explicit CoverRelaxation(const CoverModel& model);

    Restriction restriction;

    /// `prices` has one for each row, and then for each group.
    double evaluate(std::span<const double> prices);

    // The rest speaks of the last evaluation.

    const std::vector<Index>& chosen() const { return chosen_; }
    void subgradient(std::span<double> out) const;

    double reduced_cost(Index column) const { return reduced_[column]; }

private:
    double choose_columns();
    double choose_misses(std::span<const double> prices);

    const CoverModel& model_;
    std::vector<double> reduced_;
    std::vector<Index> chosen_;
    std::vector<double> missed_;  ///< The share of each row.
    double work_;                 ///< Of an evaluation.
};

}  // namespace circa::engines
