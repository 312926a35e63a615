#include "ucflp/pairs.hpp"

namespace circa::ucflp {

void costs_at(const FacilityInstance& instance, Index client, std::span<const Index> sites,
              std::vector<double>& costs) {
    if (size_of(sites) < instance.facility_count() && instance.metric &&
        instance.cost_model != CostModel::table && !instance.has_forbidden_pairs) {
        costs.resize(sites.size());
        instance.metric.distances_to(sites, instance.facility_count() + client, costs.data());
        if (instance.cost_model == CostModel::demand_times_distance) {
            std::ranges::for_each(costs, [&](double& cost) { cost *= instance.demand[client]; });
        }
        return;
    }
    costs.resize(instance.facility_count());
    instance.service_costs(client, 0, costs);
    if (sites.size() < costs.size()) {
        std::ranges::transform(sites, costs.begin(), [&](Index site) { return costs[site]; });
        costs.resize(sites.size());
    }
}

bool stops_after(Index rows, const FacilityInstance& instance, const Context& context) {
    constexpr std::int64_t instant_pairs = 20'000;
    return std::int64_t{rows} * instance.facility_count() > instant_pairs && context.should_stop();
}

}  // namespace circa::ucflp
