/// msr/given-centers (Behsaz 2012, Proposition 2.3.2). Parameter: centers.
#include "msr/solvers.hpp"
#include "msr/thesis/graphs/center.hpp"
#include "msr/thesis/graphs/subgraph.hpp"

#include <set>

namespace circa::msr {
namespace {

/// In a canonical optimum, two centres are adjacent only if both are singletons.
std::vector<Index> adjacent_centers(const Graph& graph, const Arguments& arguments) {
    const std::span<const Index> given = arguments.points("centers");
    const std::set<Index> centers(given.begin(), given.end());
    std::vector<Index> adjacent;
    std::ranges::copy_if(centers, std::back_inserter(adjacent), [&](Index center) {
        return std::ranges::any_of(graph.neighbours(center),
                                   [&](Index next) { return centers.contains(next); });
    });
    return adjacent;
}

void solve_given_centers(const ClusteringInstance& instance, Context& context) {
    const Graph graph = unweighted_graph_of(instance);
    const std::vector<Index> singletons = adjacent_centers(graph, context.arguments());
    const auto nearly_least = [](const GraphCenter& center) {
        return center.ball.radius <= 1.01 * center.least_radius;
    };
    GraphSolution balls(instance.size(), singletons);
    for (const Component& component : components_without(graph, singletons)) {
        balls.add(component, {graph_center(component.graph(), context, nearly_least).ball});
    }
    context.submit(balls.solution());
}

void check_given_centers(const ClusteringInstance& instance, const Arguments& arguments) {
    const Graph graph = unweighted_graph_of(instance);
    const std::vector<Index> singletons = adjacent_centers(graph, arguments);
    const Index clusters = size_of(singletons) + size_of(components_without(graph, singletons));
    if (clusters > instance.k) {
        throw Refusal("these centres lead to " + std::to_string(clusters) + " clusters, but k is " +
                      std::to_string(instance.k) + ", so they are not those of an optimum");
    }
}

}  // namespace

Solver given_centers_solver() {
    return {.name = "given-centers",
            .problem = Problem::msr,
            .summary = "Clusters a graph, given only the centres of an optimum",
            .source = "Behsaz 2012, Proposition 2.3.2",
            .guarantee =
                "At most twice the optimum if the centres are those of an optimum with the fewest "
                "balls. That cannot be checked, so a result states no factor",
            .requirements = "An unweighted graph",
            .practical_size = "100,000 vertices in 2 s",
            .parameters = {{.name = "centers",
                            .type = ParameterType::points,
                            .help = "the centres, named as in the input"}},
            .check = check_given_centers,
            .solve = solve_given_centers};
}

}  // namespace circa::msr
