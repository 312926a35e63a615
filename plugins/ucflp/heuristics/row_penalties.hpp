#pragma once

#include <utility>

#include "capacitated/model.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// The sums of a plan's side rows, and a penalty for each unit by which one is above its limit.
class RowPenalties {
public:
    /// A list of terms that enters the plan, with the sign 1, or leaves it, with -1.
    struct Change {
        Index terms = 0;
        double sign = 1;
    };

    explicit RowPenalties(const ModelRows& rows)
        : rates(rows.size()), rows_(rows), excess_(rows.size()), changes_(rows.size()) {}

    std::vector<double> rates;

    bool exist() const { return !rates.empty(); }
    bool is_broken(Index row) const { return excess_[row] > 0; }

    /// For a plan without sites.
    void clear() { std::ranges::transform(rows_.limits, excess_.begin(), std::negate()); }

    void apply(Change change) {
        engines::add_terms(rows_.terms(change.terms), change.sign, excess_);
    }

    double total() const {
        double sum = 0;
        for (Index row = 0; row < rows_.size(); ++row) {
            sum += rates[row] * std::max(0.0, excess_[row]);
        }
        return sum;
    }

    /// Of the total, after all these changes.
    double rise(std::initializer_list<Change> changes) const {
        for (const Change& change : changes) {
            engines::add_terms(rows_.terms(change.terms), change.sign, changes_);
        }
        double sum = 0;
        for (const Change& change : changes) {
            for (const auto& [row, factor] : rows_.terms(change.terms)) {
                sum += rates[row] * (std::max(0.0, excess_[row] + std::exchange(changes_[row], 0)) -
                                     std::max(0.0, excess_[row]));
            }
        }
        return sum;
    }

private:
    const ModelRows& rows_;
    std::vector<double> excess_;
    mutable std::vector<double> changes_;  ///< All 0 between uses.
};

}  // namespace circa::ucflp
