#include "core/metrics/routes.hpp"
#include "io/roads/network.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <mutex>

namespace circa::host {
namespace {

void renumber_locally(Network& network) {
    const std::vector<Index> numbers = Routes(network.edges, network.directed).local_numbers();
    for (Edge& edge : network.edges.edges) {
        edge = {numbers[edge.a], numbers[edge.b], edge.length};
    }
    for (std::vector<Index>* places : {&network.clients, &network.sites}) {
        std::ranges::for_each(*places, [&](Index& vertex) { vertex = numbers[vertex]; });
    }
}

/// Calls found(client, site, distance) for each pair within the limit, from any thread.
template <class Found>
void search_from_sites(const Network& network, double limit, const Found& found) {
    const Routes routes(network.edges, network.directed);
    // The clients at each vertex, as a linked list.
    std::vector<Index> first(network.edges.vertex_count, -1);
    std::vector<Index> next(network.clients.size());
    for (Index client = 0; client < size_of(next); ++client) {
        next[client] = std::exchange(first[network.clients[client]], client);
    }
    tbb::enumerable_thread_specific<Routes::Search> searches(
        [&] { return Routes::Search(routes, network.clients); });
    tbb::parallel_for(0, size_of(network.sites), [&](Index site) {
        Routes::Search& search = searches.local();
        for (const Index vertex : search.run(network.sites[site], limit)) {
            for (Index client = first[vertex]; client >= 0; client = next[client]) {
                found(client, site, search.distance(vertex));
            }
        }
    });
}

}  // namespace

std::variant<DistanceTable, UnitCosts> distances_on(Network network, double limit) {
    renumber_locally(network);
    // Beyond this, 400 MB, only the pairs within a limit are kept.
    constexpr std::size_t most_dense_pairs = 50'000'000;
    const std::size_t width = network.sites.size();
    const std::size_t pairs = width * network.clients.size();
    const auto too_many = [](const char* advice) {
        return Refusal(fmt::format("the network would give more than the limit of {} distances; {}",
                                   limits::network_pairs, advice));
    };
    if (limit == infinity || pairs <= most_dense_pairs) {
        if (pairs > limits::network_pairs) {
            throw too_many("give fewer sites, or --max-distance");
        }
        DistanceTable table{std::vector(pairs, infinity)};
        search_from_sites(network, limit, [&](Index client, Index site, double distance) {
            table.values[client * width + site] = distance;
        });
        return table;
    }
    UnitCosts costs{std::vector<std::vector<PairCost>>(network.clients.size())};
    std::mutex mutex;
    std::size_t kept = 0;
    search_from_sites(network, limit, [&](Index client, Index site, double distance) {
        const std::scoped_lock lock(mutex);
        if (++kept > limits::network_pairs) {
            throw too_many("give fewer sites, or a lower --max-distance");
        }
        costs.of_client[client].push_back({site, distance, distance});
    });
    for (std::vector<PairCost>& own : costs.of_client) {
        std::ranges::sort(own, {}, &PairCost::site);
    }
    return costs;
}

std::vector<double> distances_from_plants(const Network& network) {
    std::vector<double> distances(network.plants.size() * network.sites.size(), infinity);
    search_from_sites({network.edges, network.directed, network.sites, network.plants}, infinity,
                      [&](Index site, Index plant, double distance) {
                          distances[plant * network.sites.size() + site] = distance;
                      });
    return distances;
}

std::function<double(Index client, Index site)> distances_on_demand(Network network) {
    struct Memory {
        Network network;
        std::optional<Routes> routes{};
        std::map<Index, std::vector<double>> by_site{};
        std::mutex mutex{};
    };
    const auto memory = std::make_shared<Memory>(std::move(network));
    return [memory](Index client, Index site) {
        auto& [roads, routes, by_site, mutex] = *memory;
        const std::scoped_lock lock(mutex);
        if (!routes) {
            routes.emplace(roads.edges, roads.directed);
        }
        if (!by_site.contains(site)) {
            Routes::Search search(*routes, roads.clients);
            std::vector<double> by_vertex(roads.edges.vertex_count, infinity);
            for (const Index vertex : search.run(roads.sites[site], infinity)) {
                by_vertex[vertex] = search.distance(vertex);
            }
            std::vector<double> row(roads.clients.size());
            std::ranges::transform(roads.clients, row.begin(),
                                   [&](Index at) { return by_vertex[at]; });
            by_site[site] = std::move(row);
        }
        return by_site[site][client];
    };
}

}  // namespace circa::host
