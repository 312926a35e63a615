#include "ucflp/heuristics/site_market.hpp"

#include "ucflp/heuristics/tuning.hpp"

namespace circa::ucflp {

double SiteMarket::price(double of_relaxation) const {
    const auto wanting = std::ranges::count_if(waiting_, &Offer::opens_more);
    return of_relaxation *
           std::pow(1 + improvement_tuning.rise_per_offer, 2 * wanting - size_of(waiting_));
}

bool SiteMarket::Offer::fits(const Assignment& plan) const {
    return std::ranges::equal(changes, before, {},
                              [&](const auto& change) { return plan[change.first]; });
}

bool SiteMarket::Offer::overlaps(const Offer& other) const {
    return std::ranges::find_first_of(before, other.before) != before.end();
}

SiteMarket::Changes SiteMarket::trade(Changes changes, bool opens_more, const Assignment& base,
                                      const Assignment& current) {
    Offer offer{std::move(changes), opens_more};
    for (const auto& [client, site] : offer.changes) {
        offer.before.push_back(base[client]);
    }
    std::erase_if(waiting_,
                  [&](const Offer& old) { return !old.fits(current) || old.overlaps(offer); });
    const auto partner = std::ranges::find(waiting_, !opens_more, &Offer::opens_more);
    if (partner == waiting_.end()) {
        waiting_.push_back(std::move(offer));
        return {};
    }
    offer.changes.insert(offer.changes.end(), partner->changes.begin(), partner->changes.end());
    waiting_.erase(partner);
    return std::move(offer.changes);
}

}  // namespace circa::ucflp
