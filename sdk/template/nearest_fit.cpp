/// A solver for a problem on sites. It also shows how to go on from the solve's start.
#include "mine.hpp"

using circa::Index;

namespace {

/// Moves each client, the largest first, to the site with room that adds the least cost.
bool place_clients(const circa::FacilityInstance& instance, std::vector<Index>& site_of,
                   const circa::Context& context) {
    std::vector<double> load(instance.facility_count());
    std::vector<Index> served(instance.facility_count());
    const auto count = [&](Index client, int sign) {
        if (const Index site = site_of[client]; site != circa::outlier) {
            load[site] += sign * instance.demand[client];
            served[site] += sign;
        }
    };
    std::vector<Index> clients = circa::MetricSource::first_points(instance.client_count());
    std::ranges::for_each(clients, [&](Index client) { count(client, 1); });
    std::ranges::stable_sort(clients, {}, [&](Index client) { return -instance.demand[client]; });
    std::vector<double> costs(instance.facility_count());
    for (const Index client : clients) {
        count(client, -1);
        instance.service_costs(client, 0, costs);
        for (Index site = 0; site < instance.facility_count(); ++site) {
            const bool fits = site == site_of[client] ||
                              load[site] + instance.demand[client] <= instance.capacity[site];
            costs[site] += served[site] == 0 ? instance.opening_cost[site] : 0;
            costs[site] = fits ? costs[site] : circa::infinity;
        }
        site_of[client] = static_cast<Index>(std::ranges::min_element(costs) - costs.begin());
        if (costs[site_of[client]] == circa::infinity || context.should_stop()) {
            return false;
        }
        count(client, 1);
    }
    return true;
}

void solve_nearest_fit(const circa::FacilityInstance& instance, circa::Context& context) {
    circa::Solution plan = context.start().value_or(
        circa::Solution{std::vector(instance.client_count(), circa::outlier)});
    if (place_clients(instance, plan.assignment, context)) {
        context.submit(plan);
    }
}

}  // namespace

circa::Solver nearest_fit_solver() {
    return {.name = "nearest-fit",
            .problem = "ucflp",
            .summary = "Gives each client, the largest first, to the cheapest site with room",
            .source = "Folklore",
            .guarantee = "None; it may find no plan where one exists",
            .requirements = "None",
            .practical_size = "Millions of pairs",
            .options = circa::option::forbidden_pairs,
            .solve = solve_nearest_fit};
}
