#include "cover/exact/cover_model.hpp"

#include "search/parallel.hpp"

#include <numeric>

namespace circa::cover {

using engines::ClientMap;
using engines::CoverModel;

std::optional<CoverModel> cover_model(const engines::SiteCosts& costs, const ClientMap& map,
                                      std::span<const Index> sites, double share,
                                      const Context& context) {
    const FacilityInstance& instance = costs.instance();
    const double total = std::accumulate(instance.demand.begin(), instance.demand.end(), 0.0);
    // Half of the verifier's tolerance, so that the order of a sum cannot matter.
    CoverModel model{.columns = engines::IndexSets(sites.size()),
                     .miss_budget = share < 1 ? (1 - share + CIRCA_LOAD_TOLERANCE / 2) * total : 0};
    std::ranges::transform(sites, std::back_inserter(model.cost),
                           [&](Index site) { return instance.opening_cost[site]; });
    for (Index row = 0; row < map.row_count(); ++row) {
        const Index client = map.client(row);
        model.miss.push_back(share < 1 && costs.fixed_site(client) < 0 ? instance.demand[client]
                                                                       : infinity);
    }
    if (costs.listed_pairs().exist() && size_of(sites) == costs.site_count()) {
        for (Index row = 0; row < map.row_count(); ++row) {
            for (const Index site : costs.listed_pairs().of_client(map.client(row))) {
                if (costs.cost(map.client(row), site) < infinity) {
                    model.columns[site].push_back(row);
                }
            }
        }
        return model;
    }
    const ClientMap::Horizon horizon = map.horizon([](Index /*row*/) { return infinity; });
    std::atomic<std::int64_t> pairs = 0;
    engines::for_each_index(size_of(sites), [&](Index column) {
        if (pairs > most_pairs.value() || context.should_stop()) {
            return;
        }
        std::vector<Index>& rows = model.columns[column];
        map.scan(std::array{ClientMap::Probe{sites[column]}}, horizon,
                 [&](Index /*probe*/, Index first_row, std::span<double> distances) {
                     for (Index i = 0; i < size_of(distances); ++i) {
                         if (distances[i] < infinity) {
                             rows.push_back(first_row + i);
                         }
                     }
                 });
        pairs += size_of(rows);
    });
    return most_pairs.is_passed_by(pairs.load()) || context.should_stop()
               ? std::nullopt
               : std::optional(std::move(model));
}

}  // namespace circa::cover
