/// msr/single-ball (Behsaz 2012, Theorem 2.2.2). No parameters.
#include "clustering/components.hpp"
#include "msr/solvers.hpp"
#include "msr/thesis/graphs/center.hpp"
#include "msr/thesis/graphs/subgraph.hpp"

namespace circa::msr {
namespace {

void solve_single_ball(const ClusteringInstance& instance, Context& context) {
    if (!engines::submit_first_solution(instance, context)) {
        return;
    }
    const std::vector<Component> components = components_without(unweighted_graph_of(instance), {});
    const Index most_balls = instance.k - size_of(components) + 1;
    // The theorem's proof, read as a bound: the balls of an optimum merge into one if every second
    // grows by 1, and those are at most half of the balls, and cost at most half of the sum.
    const auto least_cost = [&](const GraphCenter& center) {
        return center.least_radius - std::min(center.least_radius / 3, most_balls / 2);
    };
    const auto within_factor = [&](const GraphCenter& center) {
        return center.ball.radius <= 1.5 * least_cost(center);
    };
    GraphSolution balls(instance.size(), {});
    double bound = 0;
    for (const Component& component : components) {
        const GraphCenter center = graph_center(component.graph(), context, within_factor);
        balls.add(component, {center.ball});
        bound += instance.cost(least_cost(center));
    }
    context.submit(balls.solution());
    context.state_bound(bound * (1 - 1e-12));
    context.state_guarantee({.cost = 1.5});
}

void check_single_ball(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    unweighted_graph_of(instance);
    if (!instance.no_singletons) {
        throw Refusal("it needs --no-singletons, without which one ball can be any factor off");
    }
}

}  // namespace

Solver single_ball_solver() {
    return {
        .name = "single-ball",
        .problem = Problem::msr,
        .summary = "The smallest ball around each component of a graph; within 3/2",
        .source = "Behsaz 2012, Theorem 2.2.2",
        .guarantee = "At most 3/2 times the optimum, if it finishes",
        .requirements = "An unweighted graph, and --no-singletons",
        .practical_size = "100,000 vertices in 2 s; minutes on a bare ring if k is above 30,000",
        .options = option::no_singletons | option::opening_cost,
        .check = check_single_ball,
        .solve = solve_single_ball};
}

}  // namespace circa::msr
