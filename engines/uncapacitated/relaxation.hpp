#pragma once

#include "linear/volume.hpp"
#include "search/rounding.hpp"
#include "uncapacitated/model.hpp"

#include <cmath>

namespace circa::engines::uncapacitated {

/// The Lagrangian relaxation of "each row is served once" (Cornuéjols, Fisher and Nemhauser 1977).
/// Each row pays a price, up to its cap. A column earns the price less the cost from each row at
/// which that is positive, and its *reduced cost* is its opening cost less this income. The prices
/// and the cheapest choice of columns add up to a lower bound.
class Relaxation {
public:
    /// It borrows the model.
    Relaxation(const Model& model, const Decisions& decisions);
    Relaxation(const Relaxation&) = delete;
    Relaxation& operator=(const Relaxation&) = delete;

    const std::vector<Index>& free_columns() const { return free_; }

    /// Raises the prices. It works in single precision, so its bound is only an estimate. It
    /// borrows this object. Without scales, each price moves in proportion to its size.
    Volume ascent(Volume::Start start);

    /// The bound in double precision. The rest speaks of these prices.
    double prove(std::span<const double> prices);

    const std::vector<double>& prices() const { return prices_; }

    /// For each row, the payment that would raise the bound by `room`.
    std::vector<double> ceilings(double room) const;

    double reduced_cost(Index column) const { return reduced_[column]; }

    /// By how much the bound rises if a free column is taken, or dropped.
    double rise_if_taken(Index column) const { return choice_.rise_if_taken(reduced_[column]); }
    double rise_if_dropped(Index column) const { return choice_.rise_if_dropped(reduced_[column]); }

    double price_of_count() const { return choice_.price_of_count(); }

    /// Decides the free columns whose other state would raise the bound by `room` or more. Returns
    /// how many are still free.
    Index fix_by_reduced_cost(double room, Decisions& decisions) const;

private:
    double estimate(std::span<const double> prices, std::span<double> subgradient,
                    std::vector<Index>& chosen);

    /// Calls `work` on parts of the free columns, in parallel if that pays.
    template <class Work>
    void in_parts(const Work& work) const;

    const Model& model_;
    std::vector<double> caps_;
    std::vector<Index> free_;
    Index least_;
    Index most_;
    Index parts_ = 1;
    double work_ = 0;  ///< Of an evaluation.
    double offset_;
    std::vector<double> prices_;
    std::vector<double> reduced_;
    std::vector<Block> price_blocks_;
    std::vector<Block> times_served_;
    CheapestChoice choice_;
};

/// The ascent's target for a proof: a little above the cutoff, since it only estimates.
inline double aim_for(double cutoff) {
    constexpr double single_precision = 1e-7;
    return cutoff + single_precision * std::abs(cutoff);
}

}  // namespace circa::engines::uncapacitated
