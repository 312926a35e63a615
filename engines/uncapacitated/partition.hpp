#pragma once

#include "uncapacitated/relaxation.hpp"

namespace circa::engines::uncapacitated {

/// Some of a model's columns and rows. A column's `site` is its number in the part.
using Part = Reduction;

/// A model cut into parts that share nothing but the limits on the count. No solution of the model
/// costs less than `offset` plus what its columns cost in the parts.
///
/// A row goes to the part that serves it best. It still pays columns of other parts up to its
/// price, as in the Relaxation, and in return its cap falls to that price. So the parts' optima add
/// up to at least the bound at these prices.
struct Partition {
    std::vector<Part> parts;
    double offset = 0;
    double surcharge = 0;  ///< On each column, in place of the limits on the count.
};

struct PartShape {
    double most_open = 0;  ///< The sum of a part's shares.
    /// Whether pairs that cost more than the price join parts too. That leaves fewer borders, but
    /// can put two hard places into one tree.
    bool is_wide = false;
};

/// All columns are free. `shares` is the fractional solution at these prices.
Partition partition(const Model& model, const Decisions& decisions, std::span<const double> prices,
                    std::span<const double> shares, PartShape shape, Random& random);

}  // namespace circa::engines::uncapacitated
