#include "capacitated/site_branching.hpp"

namespace circa::engines::capacitated {

double SiteBrancher::climb(const Node& node, Ascent& ascent, int steps,
                           const std::function<double()>& limit) {
    for (int round = 0; round < settings_.most_rounds && ascent.bound() < limit(); ++round) {
        const double before = ascent.bound();
        ascent.ascend(steps, limit(), context_);
        if (round > 0 &&
            !(ascent.bound() - before > (limit() - ascent.bound()) / settings_.rounds_to_close)) {
            break;
        }
    }
    const double bound = std::max(node.bound, ascent.bound());
    if (node.branch.site >= 0) {
        (node.is_on_client ? experience_.clients : experience_.sites)
            .record(node.branch, std::min(bound, limit()) - node.branch.bound);
    }
    return bound;
}

std::vector<double> SiteBrancher::site_shares(const Ascent& ascent) const {
    std::vector<double> shares(model_.facility_count() + model_.plant_count());
    for (Index site = 0; site < size_of(shares); ++site) {
        shares[site] = ascent.facility_share(site);
    }
    return shares;
}

double SiteBrancher::room_of(Index site) const {
    const Index plant = site - model_.facility_count();
    return plant < 0 ? model_.facilities[site].capacity
                     : model_.supply.network->plants[plant].capacity / model_.supply.unit;
}

std::vector<Node> SiteBrancher::split_on_site(const Node& tightened, std::span<const double> shares,
                                              double least_doubt, Index first) const {
    // A site that is wholly open still comes before one that is closed: that leads to a leaf soon.
    constexpr double largest_share = 0.97;
    Index chosen = -1;
    double best_score = -1;
    for (Index site = first; site < size_of(shares); ++site) {
        const double share = shares[site];
        if (tightened.domain.facilities[site] == Choice::free &&
            std::min(share, 1 - share) > least_doubt) {
            const double size = settings_.prefers_large_sites ? room_of(site) + 1 : 1;
            const double score =
                experience_.sites.worth(site, std::min(share, largest_share)) * size;
            chosen = score > best_score || chosen < 0 ? site : chosen;
            best_score = std::max(best_score, score);
        }
    }
    if (chosen < 0) {
        return {};
    }
    std::vector<Node> children(2, tightened);
    for (const bool opens : {false, true}) {
        Node& child = children[opens == (shares[chosen] > settings_.open_first_share) ? 1 : 0];
        child.domain.facilities[chosen] = opens ? Choice::open : Choice::closed;
        child.branch = {chosen, opens, shares[chosen], tightened.bound};
    }
    return children;
}

std::vector<Node> SiteBrancher::best_of_splits(const Node& tightened, std::vector<Node> children,
                                               std::span<const double> shares, double limit) {
    if (!cardinalities_ || !cardinalities_->is_due(tightened.depth - 1)) {
        return children;
    }
    std::vector<Subproblem> rivals;
    for (const Node& child : children) {
        rivals.push_back({child.domain, *tightened.prices, tightened.bound});
    }
    auto parts = cardinalities_->split({tightened.domain, *tightened.prices, tightened.bound},
                                       shares.first(model_.facility_count()), rivals, limit);
    if (parts) {
        rivals.assign(std::move_iterator(parts->begin()), std::move_iterator(parts->end()));
        Node constrained = tightened;
        constrained.step_size = Node().step_size;
        constrained.has_new_cardinality = true;
        children.assign(2, constrained);
    }
    for (Index i = 0; i < size_of(children); ++i) {
        children[i].domain = std::move(rivals[i].domain);
        children[i].bound = rivals[i].bound;
        children[i].prices = std::make_shared<const Prices>(std::move(rivals[i].prices));
    }
    return children;
}

}  // namespace circa::engines::capacitated
