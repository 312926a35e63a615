#include "uflp/thesis/fractional.hpp"

#include "linear/facility_program.hpp"
#include "linear/site_ascent.hpp"

#include <circa/metric_source.hpp>

namespace circa::uflp {

std::vector<Fractional::Use> Fractional::support(const UnitCosts& costs, Index client,
                                                 double scale) const {
    constexpr double noise = 1e-7;
    std::vector<Index> sites = MetricSource::first_points(costs.site_count());
    std::erase_if(sites, [&](Index site) { return open[site] < noise; });
    std::ranges::stable_sort(sites, {}, [&](Index site) { return costs.distances[site][client]; });
    std::vector<Use> uses;
    double lacking = 1;
    for (auto site = sites.begin(); site != sites.end() && lacking > noise; ++site) {
        uses.push_back({*site, std::min(lacking, scale * open[*site])});
        lacking -= uses.back().share;
    }
    return uses;
}

Fractional solve_program(const UnitCosts& costs, const Context& context) {
    const std::vector<Index> greedy =
        ascend_to_sites(costs, engines::Offers::shrink, 1, context).sites;
    engines::FacilityProgram found =
        solve_facility_program(costs, costs.cost_of(costs.nearest_of(greedy)), {}, context);
    return {std::move(found.open), std::move(found.prices)};
}

}  // namespace circa::uflp
