#include "io/roads/many_paths.hpp"
#include "io/roads/network.hpp"
#include "io/roads/routes.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <mutex>

namespace circa::host {
namespace {

Refusal too_many_pairs(const char* advice) {
    return Refusal(fmt::format("the network would give more than the limit of {} distances; {}",
                               limits::network_pairs, advice));
}

/// Calls take(client, site, distance) from several threads. It searches from the side that has
/// fewer places.
template <class Take>
void find_pairs(const Network& network, double limit, const Take& take, const ReadWatch& watch) {
    const bool from_sites = network.sites.size() <= network.clients.size();
    find_paths(
        from_sites != network.toward_site ? *network.graph : network.graph->reversed(),
        from_sites ? network.sites : network.clients, from_sites ? network.clients : network.sites,
        limit,
        [&](const FoundPaths& found) {
            for (std::size_t i = 0; i < found.targets.size(); ++i) {
                take(from_sites ? found.targets[i] : found.source,
                     from_sites ? found.source : found.targets[i], found.distances[i]);
            }
        },
        watch);
}

DistanceTable all_pairs(const Network& network, double limit, const ReadWatch& watch) {
    const std::size_t width = network.sites.size();
    if (width * network.clients.size() > limits::network_pairs) {
        throw too_many_pairs("give fewer sites, or --max-distance");
    }
    DistanceTable table{std::vector(width * network.clients.size(), infinity)};
    find_pairs(
        network, limit,
        [&](Index client, Index site, double distance) {
            table.values[client * width + site] = distance;
        },
        watch);
    return table;
}

UnitCosts near_pairs(const Network& network, double limit, const ReadWatch& watch) {
    UnitCosts costs{std::vector<std::vector<PairCost>>(network.clients.size())};
    std::mutex mutex;
    std::size_t kept = 0;
    find_pairs(
        network, limit,
        [&](Index client, Index site, double distance) {
            const std::scoped_lock lock(mutex);
            if (++kept > limits::network_pairs) {
                throw too_many_pairs("give fewer sites, or a lower --max-distance");
            }
            costs.of_client[client].push_back({site, distance, distance});
        },
        watch);
    for (std::vector<PairCost>& own : costs.of_client) {
        std::ranges::sort(own, {}, &PairCost::site);
    }
    return costs;
}

}  // namespace

std::shared_ptr<const Network::Distances> Network::distances(double limit, const ReadWatch& watch) {
    // Beyond this, 400 MB, only the pairs within a limit are kept.
    constexpr std::size_t most_dense_pairs = 50'000'000;
    if (!distances_ || limit > limit_) {
        distances_ = nullptr;
        const bool is_dense =
            limit == infinity || sites.size() * clients.size() <= most_dense_pairs;
        distances_ = std::make_shared<const Distances>(
            is_dense ? Distances(all_pairs(*this, limit, watch))
                     : Distances(near_pairs(*this, limit, watch)));
        limit_ = limit;
    }
    return distances_;
}

const std::vector<double>& Network::distances_from_plants(const ReadWatch& watch) {
    if (from_plants_.empty()) {
        std::vector<double> table(plants.size() * sites.size(), infinity);
        find_paths(
            *graph, plants, sites, infinity,
            [&](const FoundPaths& found) {
                for (std::size_t i = 0; i < found.targets.size(); ++i) {
                    table[found.source * sites.size() + found.targets[i]] = found.distances[i];
                }
            },
            watch);
        from_plants_ = std::move(table);
    }
    return from_plants_;
}

std::function<double(Index client, Index site)> Network::distances_on_demand() const {
    struct Memory {
        Network network;
        std::optional<Routes> routes{};
        std::map<Index, std::vector<double>> by_site{};
        std::mutex mutex{};
    };
    const auto memory = std::make_shared<Memory>(*this);
    return [memory](Index client, Index site) {
        auto& [network, routes, by_site, mutex] = *memory;
        const std::scoped_lock lock(mutex);
        if (!routes) {
            routes.emplace(network.service_graph());
        }
        if (!by_site.contains(site)) {
            Routes::Search search(*routes, network.clients);
            search.run(network.sites[site], infinity);
            std::ranges::transform(network.clients, std::back_inserter(by_site[site]),
                                   [&](Index vertex) { return search.distance(vertex); });
        }
        return by_site[site][client];
    };
}

}  // namespace circa::host
