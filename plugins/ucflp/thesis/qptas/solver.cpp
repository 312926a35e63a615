/// ucflp/qptas (Behsaz 2012, section 3.5). Parameters: epsilon, table, portals.
#include "capacitated/diagnosis.hpp"
#include "geometry/domain.hpp"
#include "search/parallel.hpp"
#include "ucflp/engine.hpp"
#include "ucflp/infeasibility.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/counts/counting.hpp"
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

void solve_by_sets(const FacilityInstance& instance, const Context& context) {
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

/// It begins with one portal for each square, and has more while the tables stay whole.
void solve_by_counts(const FacilityInstance& instance, const Context& context) {
    // One portal makes a way about twice as long, so some shifts undo that.
    constexpr std::array shrinks{1.0, 1.5, 2.0};
    constexpr std::size_t plain_shifts = 12;
    Counting counting(instance, context.arguments().real("epsilon"), context);
    Random random(context.seed());
    const auto try_shift = [&](Index side, double shrink) {
        return counting.try_tree(
            PortalTree::of_plane(engines::plane_of(instance.metric), side, random), shrink);
    };
    Counting::Outcome last;
    for (std::size_t shift = 0; shift < plain_shifts && last.fits; ++shift) {
        last = try_shift(1, shrinks.at(shift % shrinks.size()));
    }
    for (Index side = 2; side <= context.arguments().integer("portals") && last.fits &&
                         last.is_whole && !counting.is_confirmed();
         side *= 2) {
        last = try_shift(side, 1);
    }
}

bool is_few_enough_for_sets(const FacilityInstance& instance) {
    return instance.client_count() <= most_table_clients &&
           instance.facility_count() <= most_table_facilities;
}

void solve_by_portals(const FacilityInstance& instance, Context& context) {
    const std::string table = context.arguments().text("table");
    if (const std::optional<std::string> obstacle = find_obstacle(instance, context)) {
        state_infeasible(Instance(instance), *obstacle, context);
    } else if (table != "counts" && is_few_enough_for_sets(instance)) {
        solve_by_sets(instance, context);
    } else {
        solve_by_counts(instance, context);
    }
}

void check_portals(const FacilityInstance& instance, const Arguments& arguments) {
    const std::string advice =
        " (for a cost and loads within 10% on any input, run ucflp/exact with --overload 1.1 --gap "
        "0.09)";
    const std::string table = arguments.text("table");
    if (table != "auto" && table != "counts" && table != "sets") {
        throw Refusal("table is one of auto, counts and sets");
    }
    if (table == "sets" && !is_few_enough_for_sets(instance)) {
        throw Refusal(fmt::format("its table of sets takes at most {} clients and {} sites{}",
                                  most_table_clients, most_table_facilities, advice));
    }
    if (instance.client_count() + instance.facility_count() > most_counted_places) {
        throw Refusal(
            fmt::format("it takes at most {} clients and sites{}", most_counted_places, advice));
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
            "The scheme for the plane: a table that counts clients at the portals of a quadtree",
        .source = "Behsaz 2012, section 3.5 and Theorem 3.2.4",
        .guarantee =
            "Loads within 1 + epsilon times the capacity. At most 1 + epsilon times the optimum "
            "if its portals prove that on the instance",
        .requirements =
            "At most 1000 clients and sites in the euclidean plane, with equal capacities",
        .practical_size =
            "A few hundred clients with one portal for each square. The factor is proved for about "
            "a dozen",
        .parameters = {{.name = "epsilon",
                        .default_value = "0.5",
                        .minimum = 0.001,
                        .maximum = 1,
                        .help = "the allowed excess, in cost and in load"},
                       {.name = "table",
                        .type = ParameterType::text,
                        .default_value = "auto",
                        .help = "counts, as printed; or sets, which names up to 12 clients and "
                                "affords far more portals; auto takes sets where it can"},
                       {.name = "portals",
                        .type = ParameterType::integer,
                        .default_value = "2",
                        .minimum = 1,
                        .maximum = 64,
                        .help = "for counts: the most portals along a square's side"}},
        .check = check_portals,
        .solve = until_given_up(solve_by_portals)};
}

}  // namespace circa::ucflp
