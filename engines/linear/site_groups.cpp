#include "linear/site_groups.hpp"

#include "search/disjoint_sets.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {
namespace {

struct GroupingTuning {
    /// Doubt spreads over so many clients, and keeps this share at each.
    static constexpr int spreading_rounds = 4;
    static constexpr double fading = 0.5;
    /// Doubts are ranked times a draw from this to 1, so that borders differ.
    static constexpr double least_noise = 0.7;
    /// Groups grow in stages, as shares of the full size. That keeps them round and even.
    static constexpr std::array stages{0.1, 0.3, 1.0};
};

/// The clients in the order of their nearness to fractional shares.
std::vector<Index> clients_by_doubt(const IndexSets& paid, std::span<const double> shares,
                                    Random& random) {
    std::vector<double> of_site(shares.size());
    std::ranges::transform(shares, of_site.begin(),
                           [](double share) { return share * (1 - share); });
    std::vector<double> of_client(paid.size());
    for (int round = 0; round < GroupingTuning::spreading_rounds; ++round) {
        for (std::size_t client = 0; client < paid.size(); ++client) {
            for (const Index site : paid[client]) {
                of_client[client] = std::max(of_client[client], of_site[site]);
            }
        }
        for (std::size_t client = 0; client < paid.size(); ++client) {
            for (const Index site : paid[client]) {
                of_site[site] = std::max(of_site[site], GroupingTuning::fading * of_client[client]);
            }
        }
    }
    for (double& doubt : of_client) {
        doubt *= random.uniform(GroupingTuning::least_noise, 1);
    }
    std::vector<Index> clients = MetricSource::first_points(size_of(paid));
    std::ranges::stable_sort(clients, std::greater(),
                             [&](Index client) { return of_client[client]; });
    return clients;
}

}  // namespace

/// Kruskal's method, with a limit on the size.
std::vector<Index> group_sites(const IndexSets& paid, const IndexSets& near,
                               std::span<const double> shares, double most_open, Random& random) {
    const std::vector<Index> order = clients_by_doubt(paid, shares, random);
    DisjointSets groups(size_of(shares));
    std::vector<double> sizes(shares.begin(), shares.end());
    const auto join = [&](const IndexSets& lists, double most) {
        for (const Index client : order) {
            for (const Index site : lists[client]) {
                const Index kept = groups.leader_of(lists[client].front());
                if (const Index other = groups.leader_of(site);
                    other != kept && sizes[kept] + sizes[other] <= most) {
                    groups.join(kept, other);
                    sizes[kept] += sizes[other];
                }
            }
        }
    };
    for (const double stage : GroupingTuning::stages) {
        join(paid, stage * most_open);
    }
    if (!near.empty()) {
        join(near, most_open);
    }
    return groups.leaders();
}

}  // namespace circa::engines
