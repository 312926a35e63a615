#include "geometry/unit_costs.hpp"

#include "geometry/domain.hpp"
#include "search/rounding.hpp"

namespace circa::engines {
namespace {

bool has_no_detour(std::span<const double> a, std::span<const double> b,
                   std::span<const double> weights) {
    double apart = infinity;
    for (std::size_t client = 0; client < a.size(); ++client) {
        apart = weights[client] > 0 ? std::min(apart, a[client] + b[client]) : apart;
    }
    for (std::size_t client = 0; client < a.size(); ++client) {
        const auto [near, far] = std::minmax(a[client], b[client]);
        if (far == infinity || far > (near + apart) * (1 + CIRCA_TRIANGLE_TOLERANCE)) {
            return false;
        }
    }
    return true;
}

}  // namespace

UnitCosts::UnitCosts(const FacilityInstance& instance, std::span<const double> client_weights,
                     const Context& context)
    : weights(client_weights.begin(), client_weights.end()),
      opening(instance.opening_cost.begin(), instance.opening_cost.end()),
      distances(site_count(), std::vector<double>(client_count())) {
    std::vector<double> costs(site_count());
    for (Index client = 0; client < client_count(); ++client) {
        stop_if_asked(context);
        instance.service_costs(client, 0, costs);
        if (weights[client] == 0 && std::ranges::max(costs) > 0) {
            weights[client] = 1;
            keeps_weights = false;
        }
        for (Index site = 0; site < site_count() && weights[client] > 0; ++site) {
            distances[site][client] = costs[site] / weights[client];
        }
    }
}

bool UnitCosts::is_metric(const Context& context) const {
    for (auto row = distances.begin(); row != distances.end(); ++row) {
        const auto fits = [&](const auto& other) { return has_no_detour(*row, other, weights); };
        if (context.should_stop() || !std::all_of(distances.begin(), row + 1, fits)) {
            return false;
        }
    }
    return true;
}

std::vector<Index> UnitCosts::nearest_of(std::span<const Index> sites) const {
    std::vector<Index> nearest(client_count(), sites[0]);
    for (const Index site : sites) {
        for (Index client = 0; client < client_count(); ++client) {
            if (distances[site][client] < distances[nearest[client]][client]) {
                nearest[client] = site;
            }
        }
    }
    return nearest;
}

double UnitCosts::cost_of(std::span<const Index> assignment) const {
    std::vector<bool> used(site_count());
    double cost = 0;
    for (Index client = 0; client < client_count(); ++client) {
        const Index site = assignment[client];
        cost += weights[client] * distances[site][client] + (used[site] ? 0 : opening[site]);
        used[site] = true;
    }
    return cost;
}

/// Some site must open, even if none is paid for.
double UnitCosts::bound_from(std::span<const double> prices) const {
    double paid = 0;
    for (Index client = 0; client < client_count(); ++client) {
        paid += weights[client] * prices[client];
    }
    double overpaid = 0;
    double least_lack = infinity;
    for (Index site = 0; site < site_count(); ++site) {
        double lack = opening[site];
        for (Index client = 0; client < client_count(); ++client) {
            lack -= weights[client] * std::max(0.0, prices[client] - distances[site][client]);
        }
        overpaid += std::max(0.0, -lack);
        least_lack = std::min(least_lack, std::max(0.0, lack));
    }
    return less_rounding(paid - overpaid + least_lack, (paid + least_lack) * (site_count() + 1));
}

bool has_metric_costs(const FacilityInstance& instance, const Context& context) {
    if (instance.cost_model == CostModel::demand_times_distance && instance.metric &&
        instance.metric.symmetric() && instance.metric.triangle_slack() == 0 &&
        !instance.has_forbidden_pairs) {
        return true;
    }
    const UnitCosts costs(instance, instance.demand, context);
    return costs.keeps_weights && costs.is_metric(context);
}

void require_pairs_at_most(std::int64_t pairs, const FacilityInstance& instance) {
    if (std::int64_t{instance.client_count()} * instance.facility_count() > pairs) {
        throw Refusal("it takes at most " + std::to_string(pairs) +
                      " pairs of a client and a site");
    }
}

void confirm_factor(double factor, double bound, const Context& context) {
    context.state_bound(bound);
    if (context.best_cost() <= factor * std::max(0.0, bound)) {
        context.state_guarantee({.cost = factor});
    }
}

}  // namespace circa::engines
