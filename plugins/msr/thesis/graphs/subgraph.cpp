#include "msr/thesis/graphs/subgraph.hpp"

namespace circa::msr {

Graph unweighted_graph_of(const ClusteringInstance& instance) {
    const std::optional<Graph> graph = instance.metric.graph();
    if (!graph || !graph->unweighted()) {
        throw Refusal("it needs an unweighted graph");
    }
    return *graph;
}

std::vector<Component> components_without(const Graph& graph, std::span<const Index> removed) {
    constexpr Index unseen = -1;
    constexpr Index gone = -2;
    std::vector<Index> number(graph.size, unseen);
    for (const Index vertex : removed) {
        number[vertex] = gone;
    }
    std::vector<Component> components;
    for (Index root = 0; root < graph.size; ++root) {
        if (number[root] != unseen) {
            continue;
        }
        Component& part = components.emplace_back(Component{.vertices = {root}});
        number[root] = 0;
        for (Index head = 0; head < part.size(); ++head) {
            for (const Index next : graph.neighbours(part.vertices[head])) {
                if (number[next] == unseen) {
                    number[next] = part.size();
                    part.vertices.push_back(next);
                }
                if (number[next] != gone) {
                    part.ends.push_back(number[next]);
                }
            }
            part.offsets.push_back(std::ssize(part.ends));
        }
    }
    return components;
}

Layers::Layers(const Graph& graph, Index source) : distance(graph.size, -1), order(graph.size) {
    distance[source] = 0;
    order[0] = source;
    for (Index head = 0, tail = 1; tail < graph.size; ++head) {
        const Index onward = distance[order[head]] + 1;
        for (const Index next : graph.neighbours(order[head])) {
            if (distance[next] < 0) {
                distance[next] = onward;
                order[tail++] = next;
            }
        }
    }
}

Solution clusters_of_disjoint(const Graph& graph, const Balls& balls) {
    Solution solution{std::vector<Index>(graph.size, outlier), centers_of(balls)};
    std::vector<Ball> queue = balls;  // Each vertex with the radius that is left at it.
    for (Index label = 0; label < size_of(balls); ++label) {
        solution.assignment[balls[label].center] = label;
    }
    for (std::size_t head = 0; head < queue.size(); ++head) {
        const auto [vertex, left] = queue[head];
        for (const Index next : graph.neighbours(vertex)) {
            if (left > 0 && solution.assignment[next] == outlier) {
                solution.assignment[next] = solution.assignment[vertex];
                queue.push_back({next, left - 1});
            }
        }
    }
    return solution;
}

GraphSolution::GraphSolution(Index size, std::span<const Index> singletons)
    : solution_{std::vector<Index>(size, outlier), {singletons.begin(), singletons.end()}} {
    for (Index label = 0; label < size_of(singletons); ++label) {
        solution_.assignment[singletons[label]] = label;
    }
}

void GraphSolution::add(const Component& component, const Balls& balls) {
    const Solution own = clusters_of_disjoint(component.graph(), balls);
    for (Index vertex = 0; vertex < component.size(); ++vertex) {
        solution_.assignment[component.vertices[vertex]] =
            size_of(solution_.centers) + own.assignment[vertex];
    }
    for (const Index center : own.centers) {
        solution_.centers.push_back(component.vertices[center]);
    }
}

}  // namespace circa::msr
