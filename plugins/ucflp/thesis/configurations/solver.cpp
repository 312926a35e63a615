/// ucflp/configurations (Behsaz 2012, section 3.7). Parameter: epsilon.
#include "ucflp/infeasibility.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/configurations/packing.hpp"
#include "ucflp/thesis/configurations/realization.hpp"

#include <map>
#include <numeric>

namespace circa::ucflp {
namespace {

/// Observation 3.7.1, in whole units of which a site holds `units`. The largest size comes first.
std::vector<ClientType> types_in_units(const FacilityInstance& instance, double units) {
    std::map<double, std::vector<Index>, std::greater<>> by_size;
    for (Index client = 0; client < instance.client_count(); ++client) {
        // The nudge keeps an exact multiple whole, and is too small to add up to a unit.
        by_size[std::floor(instance.demand[client] / instance.capacity[0] * units + 1e-9)]
            .push_back(client);
    }
    std::vector<ClientType> types;
    types.reserve(by_size.size());
    for (auto& [size, clients] : by_size) {
        types.push_back({size, std::move(clients)});
    }
    return types;
}

/// The next configuration has one more site in use: the dearest client that shares a site gets an
/// unused one. Nothing if there is no such client or site.
std::optional<std::vector<SiteType>> with_one_more_site(const Realization& plan,
                                                        std::span<const ClientType> types,
                                                        const CostTable& costs) {
    std::vector<SiteType> slots = plan.slots();
    std::optional<std::tuple<double, Index, Index>> dearest;
    for (Index type = 0; type < size_of(types); ++type) {
        for (const Index client : types[type].clients) {
            const Index site = plan.assignment()[client];
            if (std::accumulate(slots[site].begin(), slots[site].end(), 0) > 1) {
                dearest =
                    std::max(dearest, std::optional(std::tuple(costs[client][site], site, type)));
            }
        }
    }
    const auto unused = std::ranges::find(slots, SiteType(types.size()));
    if (!dearest || unused == slots.end()) {
        return std::nullopt;
    }
    const auto [cost, site, type] = *dearest;
    --slots[site][type];
    ++(*unused)[type];
    return slots;
}

void solve_by_configurations(const FacilityInstance& instance, const Context& context) {
    const double epsilon = context.arguments().real("epsilon");
    const double units = std::pow(std::ceil(1 / epsilon), 2);
    const std::vector<ClientType> types = types_in_units(instance, units);
    context.state_guarantee({.capacity = 1 + epsilon});
    std::optional<std::vector<SiteType>> slots =
        pack(types, units, instance.facility_count(), context);
    if (!slots) {
        state_infeasible(Instance(instance),
                         "even with their demands rounded down, the clients fit no sites", context);
        return;
    }
    const CostTable costs = cost_table(instance);
    Realization best(costs, instance.opening_cost, types, *slots, context);
    while (slots) {
        Realization plan(costs, instance.opening_cost, types, *slots, context);
        do {
            context.submit({plan.assignment()});
        } while (plan.move_groups());
        slots = with_one_more_site(plan, types, costs);
        if (plan.cost() < best.cost()) {
            best = std::move(plan);
        }
    }
    while (best.swap_types() || best.move_groups()) {
        context.submit({best.assignment()});
    }
}

void check_large_demands(const FacilityInstance& instance, const Arguments& arguments) {
    constexpr Index most_sites = 1000;  // A matching has their square of routes.
    check_searchable(instance, arguments);
    if (instance.facility_count() > most_sites || !has_equal_capacities(instance) ||
        instance.capacity[0] == 0 ||
        !is_above(std::ranges::min(instance.demand), arguments.real("epsilon"),
                  instance.capacity[0])) {
        throw Refusal(
            "it needs at most 1000 sites of equal capacity, and every demand above epsilon times "
            "that");
    }
}

}  // namespace

Solver configurations_solver() {
    return {
        .name = "configurations",
        .problem = Problem::ucflp,
        .summary = "Large clients in a few types: packs them by a table, and places them by flows",
        .source = "Behsaz 2012, section 3.7",
        .guarantee =
            "Loads within 1 + epsilon times the capacity. No factor for the cost: the search can "
            "stall any factor off",
        .requirements =
            "At most 1000 sites of equal capacity, and every demand above epsilon times that",
        .practical_size = "About 100 clients and sites, for an epsilon from 1/4",
        .parameters = {{.name = "epsilon",
                        .default_value = "0.25",
                        .minimum = 0.01,
                        .maximum = 1,
                        .help = "the share of the capacity that every demand exceeds, and the "
                                "allowed excess in load"}},
        .check = check_large_demands,
        .solve = until_given_up(solve_by_configurations),
        .yields_name = true};
}

}  // namespace circa::ucflp
