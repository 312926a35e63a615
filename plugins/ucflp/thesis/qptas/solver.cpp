/// ucflp/qptas (Behsaz 2012, section 3.5). Parameter: epsilon.
#include "capacitated/diagnosis.hpp"
#include "geometry/domain.hpp"
#include "search/parallel.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/infeasibility.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/qptas/square_table.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::ucflp {
namespace {

struct Dissection {
    Quadtree tree;
    double stretch = 1;  ///< The most by which portals lengthen the way from a site to a client.
};

Dissection dissect(const FacilityInstance& instance, Index portals, Random random,
                   const Context& context) {
    Dissection found{Quadtree(engines::plane_of(instance.metric), portals, random, context)};
    for (Index facility = 0; facility < instance.facility_count(); ++facility) {
        for (Index point = instance.facility_count(); point < instance.metric.size(); ++point) {
            if (const double direct = instance.metric(facility, point); direct > 0) {
                found.stretch =
                    std::max(found.stretch, found.tree.distance(facility, point) / direct);
            }
        }
    }
    return found;
}

/// Tries shifts with ever more portals, until one keeps the stretch within `wanted`.
Dissection best_dissection(const FacilityInstance& instance, double wanted,
                           const Context& context) {
    constexpr Index shifts = 8;
    Dissection best = dissect(instance, 1, Random(context.seed()), context);
    for (Index portals = 2; portals <= 256 && best.stretch > wanted; portals *= 2) {
        std::vector<Dissection> tried(shifts, best);
        engines::for_each_index(shifts, [&](Index shift) {
            tried[shift] = dissect(instance, portals,
                                   Random(context.seed(), portals * shifts + shift), context);
        });
        best = std::ranges::min(tried, {}, &Dissection::stretch);
    }
    return best;
}

Model portal_model(const FacilityInstance& instance, const Quadtree& tree) {
    Model model;
    for (Index facility = 0; facility < instance.facility_count(); ++facility) {
        model.facilities.push_back({instance.capacity[facility], instance.opening_cost[facility]});
    }
    for (Index client = 0; client < instance.client_count(); ++client) {
        std::vector<Arc> arcs;
        for (Index facility = 0; facility < instance.facility_count(); ++facility) {
            const double distance = tree.distance(facility, instance.facility_count() + client);
            arcs.push_back({instance.demand[client] * distance, Site(facility)});
        }
        model.add_client(instance.demand[client], arcs);
    }
    return model;
}

/// The table is small only when its budget is near the optimum, so the budget rises in steps.
std::optional<PortalPlan> fill_table(const Model& model, const DemandTypes& types,
                                     const Quadtree& tree, const Context& context) {
    double budget = std::ranges::min(model.facilities, {}, &Facility::opening_cost).opening_cost;
    for (Index client = 0; client < model.client_count(); ++client) {
        budget += model.arcs(client).front().cost;
    }
    budget = std::max(budget, 1e-6 * model.ceiling());
    std::optional<PortalPlan> plan;
    while (!plan && budget < model.ceiling()) {
        plan = best_portal_plan(model, types, tree, budget *= 1.1, context);
    }
    return plan;
}

void solve_by_portals(const FacilityInstance& instance, Context& context) {
    if (const std::optional<std::string> obstacle = find_obstacle(instance, context)) {
        state_infeasible(Instance(instance), *obstacle, context);
        return;
    }
    // Two roundings of demands, the tiny clients and the last step each add a quarter of epsilon.
    const double epsilon = context.arguments().real("epsilon");
    const DemandTypes types(instance, std::llround(std::ceil(4 / epsilon)));
    context.state_guarantee({.capacity = 1 + epsilon});
    const auto [tree, stretch] = best_dissection(instance, 1 + epsilon / 4, context);
    const Model model = portal_model(instance, tree);
    const std::optional<PortalPlan> plan = fill_table(model, types, tree, context);
    if (!plan) {
        state_infeasible(Instance(instance), packing_obstacle(instance), context);
        return;
    }
    const double cost = context.submit({round_to_single_source(model, plan->shares, context)});
    // The optimum is one of the table's plans, with its ways longer by at most the stretch.
    const double bound = plan->cost / stretch * (1 - 1e-12);
    context.state_bound(bound);
    if (cost <= (1 + epsilon) * bound) {
        context.state_guarantee({.cost = 1 + epsilon});
    }
}

void check_portals(const FacilityInstance& instance, const Arguments& /*arguments*/) {
    const std::string advice =
        " (for a cost and loads within 10% on any input, run ucflp/exact with --overload 1.1 --gap "
        "0.09)";
    if (instance.client_count() > most_table_clients ||
        instance.facility_count() > most_table_facilities) {
        throw Refusal(fmt::format("it takes at most {} clients and {} sites{}", most_table_clients,
                                  most_table_facilities, advice));
    }
    if (!has_equal_capacities(instance) ||
        instance.cost_model != CostModel::demand_times_distance) {
        throw Refusal("it needs equal capacities, and costs of demand times distance" + advice);
    }
    try {
        engines::plane_of(instance.metric);
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.what() + advice);
    }
}

}  // namespace

Solver qptas_solver() {
    return {
        .name = "qptas",
        .problem = Problem::ucflp,
        .summary =
            "Within 1 + epsilon in the plane, by a table of sets of clients; exponential, for a "
            "handful",
        .source =
            "Behsaz 2012, section 3.5 and Theorem 3.2.4. Its table names clients where the thesis "
            "counts them at portals, so it is not quasi-polynomial; ucflp/trees counts",
        .guarantee =
            "Loads within 1 + epsilon times the capacity. At most 1 + epsilon times the optimum "
            "if its portals prove that on the instance",
        .requirements =
            "At most 12 clients and 8 sites in the euclidean plane, with equal capacities",
        .practical_size = "Up to its limit of 12 clients and 8 sites, mostly in seconds",
        .parameters = {{.name = "epsilon",
                        .default_value = "0.5",
                        .minimum = 0.001,
                        .maximum = 1,
                        .help = "the allowed excess, in cost and in load"}},
        .check = check_portals,
        .solve = until_given_up(solve_by_portals)};
}

}  // namespace circa::ucflp
