#include "capacitated/site_clusters.hpp"

#include "search/threshold.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace circa::engines::capacitated {
namespace {

struct SiteClusterTuning {
    static constexpr double least_share = 0.02;  ///< A site with less counts as unused.
    static constexpr double least_doubt = 0.08;  ///< A count nearer to whole is not split.
    static constexpr double largest_count =
        8;  ///< In a larger cluster, half a site matters little.
    /// Of a site and a used one.
    static constexpr Threshold most_pairs{"cluster_pairs", 1'000'000};
};

double doubt_of(double count) {
    const double doubt = std::abs(count - std::round(count));
    return doubt > SiteClusterTuning::least_doubt ? doubt : 0;
}

/// How alike each site is to each used one, from 0 to 1.
class Likeness {
public:
    Likeness(const Model& model, const Prices& prices, std::span<const Index> used)
        : used_(used), incomes_(model.facility_count()), shared_(incomes_.size() * used.size()) {
        std::vector<Index> rank(incomes_.size(), -1);
        for (Index i = 0; i < size_of(used); ++i) {
            rank[used[i]] = i;
        }
        for (Index client = 0; client < model.client_count(); ++client) {
            const double price = prices.clients[client];
            const std::span<const Arc> all = model.arcs(client);
            const std::span<const Arc> earning(
                all.begin(), std::ranges::lower_bound(all, price, {}, &Arc::cost));
            for (const Arc& own : earning) {
                incomes_[own.facility] += price - own.cost;
                for (const Arc& other :
                     rank[own.facility] >= 0 ? earning : std::span<const Arc>()) {
                    shared_[other.facility * used.size() + rank[own.facility]] +=
                        price - std::max(own.cost, other.cost);
                }
            }
        }
    }

    double operator()(Index site, Index rank) const {
        const double shared = shared_[site * used_.size() + rank];
        return shared > 0 ? shared / (std::sqrt(incomes_[site]) * std::sqrt(incomes_[used_[rank]]))
                          : 0;
    }

private:
    std::span<const Index> used_;
    std::vector<double> incomes_;
    std::vector<double> shared_;
};

/// A cluster around each used site.
std::vector<SiteCluster> first_clusters(const Likeness& likeness, Index used_count,
                                        std::span<const double> shares) {
    std::vector<SiteCluster> clusters(used_count);
    for (Index site = 0; site < size_of(shares); ++site) {
        Index home = 0;
        for (Index rank = 1; rank < used_count; ++rank) {
            home = likeness(site, rank) > likeness(site, home) ? rank : home;
        }
        if (likeness(site, home) > 0) {
            clusters[home].sites.push_back(site);
            clusters[home].count += shares[site];
        }
    }
    return clusters;
}

/// Each cluster that the linkage forms, with its promise.
std::vector<std::pair<double, SiteCluster>> linked_clusters(const Model& model,
                                                            const Prices& prices,
                                                            std::span<const double> shares,
                                                            std::span<const Index> used) {
    const Likeness likeness(model, prices, used);
    std::vector<SiteCluster> clusters = first_clusters(likeness, size_of(used), shares);
    std::vector<std::tuple<double, Index, Index>> links;
    for (Index a = 0; a < size_of(used); ++a) {
        for (Index b = 0; b < a; ++b) {
            if (likeness(used[a], b) > 0) {
                links.push_back({likeness(used[a], b), a, b});
            }
        }
    }
    std::ranges::sort(links, std::greater());
    std::vector<std::pair<double, SiteCluster>> found;
    const auto note = [&](const SiteCluster& cluster, double link) {
        if (doubt_of(cluster.count) > 0 && cluster.count < SiteClusterTuning::largest_count) {
            found.emplace_back(doubt_of(cluster.count) * (1 - link) * (1 - link), cluster);
        }
    };
    std::vector<Index> group(used.size());
    std::iota(group.begin(), group.end(), 0);
    for (const auto& [link, a, b] : links) {
        if (const std::array pair{group[a], group[b]}; pair[0] != pair[1]) {
            SiteCluster& kept = clusters[pair[0]];
            const SiteCluster joined = std::exchange(clusters[pair[1]], {});
            note(kept, link);
            note(joined, link);
            kept.sites.insert(kept.sites.end(), joined.sites.begin(), joined.sites.end());
            kept.count += joined.count;
            std::ranges::replace(group, pair[1], pair[0]);
        }
    }
    std::ranges::for_each(clusters, [&](const SiteCluster& cluster) { note(cluster, 0); });
    return found;
}

}  // namespace

std::vector<SiteCluster> doubtful_clusters(const Model& model, const Prices& prices,
                                           std::span<const double> shares, Index most) {
    SiteCluster all;
    std::vector<Index> used;
    for (Index site = 0; site < size_of(shares); ++site) {
        all.sites.push_back(site);
        all.count += shares[site];
        if (shares[site] > SiteClusterTuning::least_share && site != model.outside) {
            used.push_back(site);
        }
    }
    std::vector<std::pair<double, SiteCluster>> ranked;
    if (!used.empty() && !SiteClusterTuning::most_pairs.is_passed_by(used.size() * shares.size())) {
        ranked = linked_clusters(model, prices, shares, used);
    }
    if (doubt_of(all.count) > 0) {
        ranked.emplace_back(1, std::move(all));
    }
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, SiteCluster>::first);
    std::vector<SiteCluster> clusters;
    for (auto& [promise, cluster] : std::span(ranked).first(std::min(most, size_of(ranked)))) {
        std::ranges::sort(cluster.sites);
        clusters.push_back(std::move(cluster));
    }
    return clusters;
}

}  // namespace circa::engines::capacitated
