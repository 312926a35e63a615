#pragma once

#include "capacitated/relaxation.hpp"

namespace circa::engines::capacitated {

/// Lets the prices of a site's clients move together, in proportion to their demands.
///
/// Such a move changes what room is worth at that site, but hardly what the site packs. The bound
/// then has a long gentle slope, which steps on single prices follow only slowly. Each group
/// therefore has a shift, which the ascent treats as one more price.
class PriceGroups {
public:
    PriceGroups() = default;  ///< None.

    /// A client's group is its cheapest site among those that open at these prices.
    PriceGroups(Relaxation& relaxation, const Prices& prices);

    Index size() const { return size_; }

    /// Adds the shifts to the clients' prices, up to their caps. Clients are by position.
    void apply(std::span<const double> shifts, std::span<double> prices) const;

    /// The subgradient of the shifts, from that of the shifted prices.
    void gather(std::span<const double> prices, std::span<const double> subgradient,
                std::span<double> slopes) const;

private:
    struct Member {
        Index group = 0;
        double weight = 0;  ///< Scaled so that a shift's slope is as noisy as a price's.
    };

    std::span<const double> caps_;
    std::vector<Member> members_;
    Index size_ = 0;
};

}  // namespace circa::engines::capacitated
