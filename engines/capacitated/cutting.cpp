#include "capacitated/cutting.hpp"

#include "capacitated/site_clusters.hpp"

#include <cmath>

namespace circa::engines::capacitated {
namespace {

struct CuttingTuning {
    static constexpr Index most_clusters = 200;      ///< In a round.
    static constexpr double least_violation = 0.02;  ///< In sites.
};

/// A site's share of a client in the averaged solution.
struct Flow {
    Index client = 0;
    Index site = 0;
    double share = 0;
};

std::vector<Flow> flows_of(const Relaxation& relaxation, const Ascent& ascent) {
    const Residual& residual = relaxation.residual();
    std::vector<Flow> flows;
    for (Index client = 0; client < size_of(residual.settled); ++client) {
        if (residual.settled[client] >= 0) {
            flows.push_back({client, residual.settled[client], 1});
        }
    }
    for (Index arc = 0; arc < size_of(residual.arcs); ++arc) {
        if (const double share = ascent.arc_share(arc); share > 0) {
            flows.push_back(
                {residual.clients[relaxation.owner(arc)], residual.arcs[arc].facility, share});
        }
    }
    return flows;
}

/// Adds the cluster's most violated cut, if it has one. That counts the clients whose share from
/// the cluster is above the fractional part of the cluster's count.
void add_cut(const SiteCluster& cluster, const Model& model, std::span<const double> site_shares,
             std::span<const Flow> flows, FlowCovers& cuts) {
    FlowCover cut{std::vector<bool>(model.facility_count())};
    double count = 0;
    for (const Index site : cluster.sites) {
        if (site != model.outside) {
            cut.has_site[site] = true;
            cut.unit = std::max(cut.unit, model.facilities[site].capacity);
            count += site_shares[site];
        }
    }
    cut.full = std::floor(count);
    std::vector<double> shares(model.client_count());
    for (const Flow& flow : flows) {
        shares[flow.client] += cut.has_site[flow.site] ? flow.share : 0;
    }
    std::vector<Index> clients;
    double demand = 0;
    double served = 0;
    for (Index client = 0; client < model.client_count(); ++client) {
        if (shares[client] > count - cut.full) {
            clients.push_back(client);
            demand += model.demand(client);
            served += std::min(shares[client], 1.0) * model.demand(client);
        }
    }
    cut.rest = demand / cut.unit - cut.full;
    if (cut.full > 0 && cut.rest > 0 && cut.rest < 1 &&
        served / cut.unit - cut.rest * count > cut.limit() + CuttingTuning::least_violation) {
        std::ranges::for_each(
            clients, [&](Index client) { cuts.of_client[client].push_back(size_of(cuts.cuts)); });
        cuts.cuts.push_back(std::move(cut));
    }
}

}  // namespace

std::shared_ptr<const FlowCovers> priced_cuts(const std::shared_ptr<const FlowCovers>& cuts,
                                              Prices& prices) {
    std::vector<double>& limits = prices.limits;
    if (!cuts || std::ranges::none_of(limits, [](double price) { return price > 0; })) {
        limits.clear();
        return nullptr;
    }
    limits.resize(cuts->cuts.size());
    FlowCovers kept{{}, cuts->of_client};
    std::vector<Index> renamed;
    for (Index cut = 0; cut < size_of(limits); ++cut) {
        renamed.push_back(limits[cut] > 0 ? size_of(kept.cuts) : -1);
        if (limits[cut] > 0) {
            kept.cuts.push_back(cuts->cuts[cut]);
        }
    }
    for (std::vector<Index>& own : kept.of_client) {
        std::ranges::for_each(own, [&](Index& cut) { cut = renamed[cut]; });
        std::erase(own, -1);
    }
    std::erase(limits, 0);
    return std::make_shared<const FlowCovers>(std::move(kept));
}

std::shared_ptr<const FlowCovers> with_broken_cuts(const std::shared_ptr<const FlowCovers>& cuts,
                                                   const Relaxation& relaxation,
                                                   const Ascent& ascent) {
    const Model& model = relaxation.model();
    if (model.is_soft()) {
        return cuts;
    }
    FlowCovers more =
        cuts ? *cuts : FlowCovers{{}, std::vector<std::vector<Index>>(model.client_count())};
    std::vector<double> shares(model.facility_count());
    for (Index site = 0; site < size_of(shares); ++site) {
        shares[site] = ascent.facility_share(site);
    }
    const std::vector<Flow> flows = flows_of(relaxation, ascent);
    for (const SiteCluster& cluster :
         doubtful_clusters(model, ascent.prices(), shares, CuttingTuning::most_clusters)) {
        add_cut(cluster, model, shares, flows, more);
    }
    return more.cuts.empty() ? nullptr : std::make_shared<const FlowCovers>(std::move(more));
}

/// With `full` sites or fewer, a cut follows from their capacities, which the knapsacks keep. With
/// more it follows from serving each client once, so its price goes into theirs.
void absorb_cuts(const Model& model, Domain& domain, Prices& prices) {
    const std::span<const FlowCover> cuts = domain.all_cuts();
    prices.limits.resize(std::max(prices.limits.size(), cuts.size()));
    for (Index cut = 0; cut < size_of(cuts); ++cut) {
        double open = 0;
        for (Index site = 0; site < model.facility_count(); ++site) {
            open += cuts[cut].has_site[site] && domain.facilities[site] == Choice::open ? 1 : 0;
        }
        prices.limits[cut] *= open > cuts[cut].full ? 1 / cuts[cut].unit : 0;
    }
    for (Index client = 0; client < model.client_count() && domain.cuts; ++client) {
        for (const Index cut : domain.cuts->of_client[client]) {
            prices.clients[client] -= prices.limits[cut] * model.demand(client);
        }
    }
    prices.limits.erase(prices.limits.begin(), prices.limits.begin() + size_of(cuts));
    domain.cuts = nullptr;
}

}  // namespace circa::engines::capacitated
