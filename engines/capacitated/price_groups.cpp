#include "capacitated/price_groups.hpp"

#include <cmath>

namespace circa::engines::capacitated {

PriceGroups::PriceGroups(Relaxation& relaxation, const Prices& prices) : caps_(relaxation.caps()) {
    const Model& model = relaxation.model();
    const Residual& residual = relaxation.residual();
    if (residual.demand <= 0) {
        return;
    }
    relaxation.evaluate(prices);
    const auto opens = [&](const Residual::FreeArc& arc) {
        return arc.facility != model.outside && relaxation.is_open(arc.facility);
    };
    std::vector<Index> group_of(model.facility_count(), -1);
    std::vector<double> totals;
    for (Index position = 0; position < size_of(residual.clients); ++position) {
        const auto arcs = residual.arcs_of(position);
        const auto open = std::ranges::find_if(arcs, opens);
        Index& group =
            group_of[arcs.empty() ? Site{0} : (open != arcs.end() ? *open : arcs[0]).facility];
        if (group < 0) {
            group = size_++;
            totals.push_back(0);
        }
        const double share = model.demand(residual.clients[position]) / residual.demand;
        members_.push_back({group, share * size_of(residual.clients)});
        totals[group] += members_.back().weight;
    }
    for (Member& member : members_) {
        member.weight = member.weight > 0 ? member.weight / std::sqrt(totals[member.group]) : 0;
    }
}

void PriceGroups::apply(std::span<const double> shifts, std::span<double> prices) const {
    for (std::size_t i = 0; i < members_.size(); ++i) {
        prices[i] = std::min(caps_[i], prices[i] + members_[i].weight * shifts[members_[i].group]);
    }
}

void PriceGroups::gather(std::span<const double> prices, std::span<const double> subgradient,
                         std::span<double> slopes) const {
    std::ranges::fill(slopes, 0);
    for (std::size_t i = 0; i < members_.size(); ++i) {
        if (subgradient[i] < 0 || prices[i] < caps_[i]) {
            slopes[members_[i].group] += members_[i].weight * subgradient[i];
        }
    }
}

}  // namespace circa::engines::capacitated
