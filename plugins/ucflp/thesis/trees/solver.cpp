/// ucflp/trees (Behsaz 2012, section 3.1.4). Parameters: epsilon, trees.
#include "ucflp/infeasibility.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/trees/count_table.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

namespace circa::ucflp {
namespace {

constexpr double most_tree_states = 50'000;
constexpr Index most_tree_places = 1000;

/// Each demand is rounded down to the least one of its type, and by no more than 1 + epsilon.
std::vector<ClientType> geometric_types(const FacilityInstance& instance, double epsilon) {
    constexpr double margin = 1 - 1e-9;  // For the rounding in the sums of loads.
    std::vector<Index> clients = MetricSource::first_points(instance.client_count());
    std::ranges::stable_sort(clients, {}, [&](Index client) { return instance.demand[client]; });
    std::vector<ClientType> types;
    for (const Index client : clients) {
        if (types.empty() || instance.demand[client] > types.back().size * (1 + margin * epsilon)) {
            types.push_back({instance.demand[client]});
        }
        types.back().clients.push_back(client);
    }
    return types;
}

/// What a unit of demand pays for a unit of distance.
double rate_of(const FacilityInstance& instance, const CostTable& costs) {
    double paid = 0;
    double travelled = 0;
    for (Index client = 0; client < instance.client_count(); ++client) {
        for (Index site = 0; site < instance.facility_count(); ++site) {
            paid += costs[client][site];
            travelled +=
                instance.demand[client] * instance.metric(site, instance.facility_count() + client);
        }
    }
    return travelled > 0 ? paid / travelled : 0;
}

/// The most by which the table overstates a cost.
double stretch_of(const MetricTree& tree, double rate, std::span<const ClientType> types,
                  const CostTable& costs) {
    const Index sites = size_of(costs[0]);
    double stretch = 1;
    for (const ClientType& type : types) {
        for (const Index client : type.clients) {
            for (Index site = 0; site < sites; ++site) {
                const double in_tree = rate * type.size * tree.distance(site, sites + client);
                stretch = in_tree > costs[client][site]
                              ? std::max(stretch, in_tree / costs[client][site])
                              : stretch;
            }
        }
    }
    return stretch;
}

void solve_on_trees(const FacilityInstance& instance, const Context& context) {
    const double epsilon = context.arguments().real("epsilon");
    const std::vector<ClientType> types = geometric_types(instance, epsilon);
    const CostTable costs = cost_table(instance);
    const double rate = rate_of(instance, costs);
    context.state_guarantee({.capacity = 1 + epsilon});
    const std::optional<MetricTree> exact = exact_tree(instance.metric);
    Random random(context.seed());
    double bound = 0;
    for (std::int64_t draw = 0; draw < (exact ? 1 : context.arguments().integer("trees")); ++draw) {
        const MetricTree tree = exact ? *exact : random_tree(instance.metric, random);
        const TreePlan plan = best_tree_plan(instance, types, tree, rate, context);
        if (plan.cost == infinity) {
            state_infeasible(Instance(instance),
                             "even with their demands rounded down, the clients fit no sites",
                             context);
            return;
        }
        std::vector<Index> assignment(instance.client_count());
        for (Index type = 0; type < size_of(types); ++type) {
            fill_slots(costs, types, type, plan.slots, assignment, context);
        }
        context.submit({assignment});
        // The optimum is one of the table's plans, where it costs at most the stretch more.
        bound = std::max(bound, plan.cost / stretch_of(tree, rate, types, costs) * (1 - 1e-10));
    }
    engines::confirm_factor(1 + epsilon, bound, context);
}

void check_states(const FacilityInstance& instance, const Arguments& arguments) {
    if (!instance.metric || !instance.metric.connected() ||
        instance.metric.size() > most_tree_places) {
        throw Refusal(
            fmt::format("it needs coordinates, a graph, or a --network that is a tree, with at "
                        "most {} clients and sites",
                        most_tree_places));
    }
    const std::vector<ClientType> types = geometric_types(instance, arguments.real("epsilon"));
    if (state_count(types) > most_tree_states) {
        throw Refusal(
            fmt::format("its {} types of demand make {:.3g} states, but it takes at most {}; a "
                        "larger epsilon makes fewer",
                        types.size(), state_count(types), most_tree_states));
    }
}

}  // namespace

Solver trees_solver() {
    return {
        .name = "trees",
        .problem = Problem::ucflp,
        .summary = "Counts a few types of demand over a tree; on other metrics, over random trees",
        .source =
            "Bateni and Hajiaghayi 2009; Fakcharoenphol, Rao and Talwar 2004; Behsaz 2012, section "
            "3.1.4",
        .guarantee =
            "Loads within 1 + epsilon times the capacity. At most 1 + epsilon times the optimum if "
            "its bound "
            "confirms that, as it does on a tree",
        .requirements =
            "Distances among at most 1000 clients and sites. The product over the types of one "
            "more than "
            "their number of clients is at most 50,000",
        .practical_size = "15 clients of any sizes, or hundreds of one or two",
        .parameters = {{.name = "epsilon",
                        .default_value = "0.5",
                        .minimum = 0,
                        .maximum = 10,
                        .help = "the allowed excess in load"},
                       {.name = "trees",
                        .type = ParameterType::integer,
                        .default_value = "8",
                        .minimum = 1,
                        .maximum = 1e6,
                        .help = "how many random trees to try"}},
        .check = check_states,
        .solve = until_given_up(solve_on_trees),
        .yields_name = true};
}

}  // namespace circa::ucflp
