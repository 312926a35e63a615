/// OR-Library's two layouts for set covering (Beasley 1990). Each starts with the number of clients
/// and the number of sites. A site serves the clients that it covers for nothing, and no others.
#include "io/sites/facility_readers.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/scanner.hpp"

namespace circa::host {

FacilityData read_cover_benchmark(const TextFile& file, bool by_site,
                                  const SiteDefaults& defaults) {
    Scanner scanner(file);
    const auto clients =
        static_cast<Index>(scanner.integer("the number of clients", 1, limits::points));
    const auto sites =
        static_cast<Index>(scanner.integer("the number of sites", 1, limits::points));
    scanner.expect_room_for(std::max(clients, sites));
    FacilityData data{.demand = std::vector(clients, 1.0),
                      .capacity = std::vector(sites, defaults.capacity.value_or(infinity))};
    UnitCosts costs{.of_client = std::vector<std::vector<PairCost>>(clients)};
    for (Index site = 0; site < sites; ++site) {
        data.opening_cost.push_back(
            defaults.opening_cost.value_or(scanner.number("an opening cost")));
        for (auto left = by_site ? scanner.integer("a site's number of clients", 0, clients) : 0;
             left > 0; --left) {
            costs.of_client[scanner.integer("a client", 1, clients) - 1].push_back({site});
        }
    }
    for (std::vector<PairCost>& pairs : costs.of_client) {
        for (auto left = by_site ? 0 : scanner.integer("a client's number of sites", 0, sites);
             left > 0; --left) {
            pairs.push_back({static_cast<Index>(scanner.integer("a site", 1, sites)) - 1});
        }
        std::ranges::sort(pairs, {}, &PairCost::site);
        pairs.erase(std::ranges::unique(pairs).begin(), pairs.end());
    }
    scanner.expect_end("all the numbers that the header promises");
    data.costs = std::move(costs);
    return data;
}

}  // namespace circa::host
