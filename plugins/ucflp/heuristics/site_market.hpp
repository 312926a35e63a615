#pragma once

#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// Under a limit on the open sites, an area can gain a site only if another gives one up, and no
/// neighbourhood holds both. So neighbourhoods are also solved with a price on each site in place
/// of the limit. A change that gains at that price waits here for one with the opposite count.
class SiteMarket {
public:
    using Changes = std::vector<std::pair<Client, Site>>;

    /// It rises above the relaxation's while more changes want a site than give one up.
    double price(double of_relaxation) const;

    /// `changes` of the plan `base` open one site more, or one less. Returns them with a partner
    /// that fits the `current` plan; or nothing, and keeps them.
    Changes trade(Changes changes, bool opens_more, const Assignment& base,
                  const Assignment& current);

private:
    struct Offer {
        Changes changes;
        bool opens_more = false;
        std::vector<Index> before{};  ///< The site of each of those clients.

        bool fits(const Assignment& plan) const;
        bool overlaps(const Offer& other) const;
    };

    std::vector<Offer> waiting_;
};

}  // namespace circa::ucflp
