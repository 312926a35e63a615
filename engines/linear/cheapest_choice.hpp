#pragma once

#include <circa/basics.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace circa::engines {

/// What a search has decided about a site, or a column of a model.
enum class ColumnState : std::uint8_t { free, in, out };

/// The items of least total cost, from `least` to `most` of them. Costs may be below 0. This is
/// what is left of a location problem once prices have taken the place of its clients.
class CheapestChoice {
public:
    /// Chooses among `candidates`, whose costs are in `costs`. Returns the total, or infinity if no
    /// count is allowed.
    double choose(std::span<const double> costs, std::span<const Index> candidates, Index least,
                  Index most);

    const std::vector<Index>& chosen() const { return chosen_; }

    /// By how much the total rises if an item of this cost must be chosen; 0 if it is.
    double rise_if_taken(double cost) const { return std::max(0.0, cost - entry_); }

    /// Likewise if it must not be.
    double rise_if_dropped(double cost) const { return std::max(0.0, exit_ - cost); }

    /// A surcharge on every item, at which the same choice would be made without the limits.
    double price_of_count() const {
        if (exit_ == infinity) {  // All must be chosen.
            return -std::max(0.0, entry_);
        }
        return entry_ == -infinity ? -std::min(0.0, exit_) : -(entry_ + exit_) / 2;
    }

private:
    Index list_below(std::span<const double> costs, std::span<const Index> candidates,
                     double limit);

    std::vector<std::pair<double, Index>> listed_;
    std::vector<Index> chosen_;
    double entry_ = 0;  ///< What is saved by making room for one more item.
    double exit_ = 0;   ///< What it costs to fill the place of one that leaves.
};

}  // namespace circa::engines
