#include "capacitated/pairs.hpp"

namespace circa::engines::capacitated {

void costs_at(const Task& task, Index client, std::span<const Index> sites,
              std::vector<double>& costs) {
    if (const FacilityInstance& given = task.given;
        size_of(sites) < task.facility_count() && given.metric &&
        given.cost_model != CostModel::table && !given.has_forbidden_pairs) {
        const bool with_outside = !sites.empty() && sites.back() == task.outside;
        costs.resize(sites.size() - (with_outside ? 1 : 0));
        given.metric.distances_to(sites.first(costs.size()), given.facility_count() + client,
                                  costs.data());
        if (given.cost_model == CostModel::demand_times_distance) {
            std::ranges::for_each(costs, [&](double& cost) { cost *= given.demand[client]; });
        }
        costs.resize(sites.size(), task.unserved_cost(client));
        return;
    }
    costs.resize(task.facility_count());
    task.service_costs(client, 0, costs);
    if (sites.size() < costs.size()) {
        std::ranges::transform(sites, costs.begin(), [&](Index site) { return costs[site]; });
        costs.resize(sites.size());
    }
}

bool stops_after(Index rows, const FacilityInstance& instance, const Context& context) {
    constexpr std::int64_t instant_pairs = 20'000;
    return std::int64_t{rows} * instance.facility_count() > instant_pairs && context.should_stop();
}

}  // namespace circa::engines::capacitated
