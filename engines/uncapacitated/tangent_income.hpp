#pragma once

#include "uncapacitated/task.hpp"

#include <optional>

namespace circa::engines::uncapacitated {

/// A bound on what any site in a disc of the Euclidean plane can earn at some prices.
///
/// The triangle inequality lets the site move towards every row at once, and so errs by the radius
/// on each. But a distance is convex, and lies above its tangent at the centre. The tangents'
/// slopes mostly cancel, and the error is then of the order of the squared radius.
class TangentIncome {
public:
    /// Nothing for any other costs. It borrows the prices.
    static std::optional<TangentIncome> of(const Task& task, std::span<const double> prices);

    /// The bound for some rows, as a linear function of the site's place.
    struct Sum {
        double at_center = 0;
        double slope_x = 0;
        double slope_y = 0;

        double most_within(double radius) const;
    };

    void add_rows(Index center, double radius, Index first_row, Index count, Sum& sum) const;

private:
    TangentIncome(const Task& task, Coordinates points, std::span<const double> prices);

    Coordinates points_;
    std::span<const double> prices_;
    std::vector<double> x_;  ///< By row.
    std::vector<double> y_;
    std::vector<double> weights_;
};

}  // namespace circa::engines::uncapacitated
