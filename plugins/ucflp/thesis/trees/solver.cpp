/// ucflp/trees (Behsaz 2012, section 3.1.4). Parameters: epsilon, trees.

#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/counts/counting.hpp"

#include <fmt/format.h>

namespace circa::ucflp {
namespace {

void solve_on_trees(const FacilityInstance& instance, const Context& context) {
    // A random tree stretches the distances several times, which makes sites look too cheap beside
    // them. The draws undo that by various amounts.
    constexpr std::array shrinks{4.0, 8.0, 16.0, 1.0};
    Counting counting(instance, context.arguments().real("epsilon"), context);
    if (const std::optional<MetricTree> exact = exact_tree(instance.metric)) {
        counting.try_tree(PortalTree::of(*exact), 1);
        return;
    }
    Random random(context.seed());
    for (std::int64_t draw = 0; draw < context.arguments().integer("trees"); ++draw) {
        if (!counting
                 .try_tree(PortalTree::of(random_tree(instance.metric, random)),
                           shrinks.at(draw % shrinks.size()))
                 .fits) {
            return;
        }
    }
}

void check_places(const FacilityInstance& instance, const Arguments& /*arguments*/) {
    if (!instance.metric || !instance.metric.connected() ||
        instance.metric.size() > most_counted_places) {
        throw Refusal(
            fmt::format("it needs coordinates, a graph, or a --network that is a tree, with at "
                        "most {} clients and sites",
                        most_counted_places));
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
            "confirms that, as it does on a tree unless tiny demands matter",
        .requirements = "Distances among at most 1000 clients and sites",
        .practical_size = "A few hundred clients, at an epsilon of 0.5 or more",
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
        .check = check_places,
        .solve = until_given_up(solve_on_trees),
        .yields_name = true};
}

}  // namespace circa::ucflp
