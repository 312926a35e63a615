#include "uflp/thesis/parts.hpp"

#include "geometry/domain.hpp"

#include <circa/ext/problems.h>

namespace circa::uflp {

std::function<void(const Instance&, Context&)> on_table(void (*solve)(const Instance&,
                                                                      const UnitCosts&,
                                                                      const Context&)) {
    return engines::until_given_up([solve](const Instance& instance, Context& context) {
        const std::span<const double> weights = instance.extras().column(CIRCA_COLUMN_WEIGHT);
        solve(instance,
              UnitCosts(instance, weights.empty() ? instance.facility().demand : weights, context),
              context);
    });
}

void check_table_size(const FacilityInstance& instance, const Arguments& /*arguments*/) {
    constexpr std::int64_t most_pairs = 25'000'000;  // 200 MB.
    engines::require_pairs_at_most(most_pairs, instance);
}

bool is_metric(const Instance& instance, const UnitCosts& costs, const Context& context) {
    const Metric& metric = instance.facility().metric;
    return (metric && metric.symmetric() && metric.triangle_slack() == 0 &&
            !instance.extras().column(CIRCA_COLUMN_WEIGHT).empty()) ||
           costs.is_metric(context);
}

std::vector<Index> augmented(const UnitCosts& costs, std::vector<Index> sites,
                             const Context& context) {
    while (true) {
        engines::stop_if_asked(context);
        const std::vector<Index> nearest = costs.nearest_of(sites);
        std::pair<double, Index> best(0, -1);
        for (Index site = 0; site < costs.site_count(); ++site) {
            double gain = -costs.opening[site];
            for (Index client = 0; client < costs.client_count(); ++client) {
                gain +=
                    costs.weights[client] * std::max(0.0, costs.distances[nearest[client]][client] -
                                                              costs.distances[site][client]);
            }
            if (gain > 0) {
                best = std::max(
                    best, {costs.opening[site] > 0 ? gain / costs.opening[site] : infinity, site});
            }
        }
        if (best.second < 0) {
            return sites;
        }
        sites.push_back(best.second);
    }
}

}  // namespace circa::uflp
