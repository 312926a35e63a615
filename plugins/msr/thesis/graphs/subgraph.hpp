/// Parts of an unweighted graph, and searches in them that need no table of distances.
#pragma once

#include "msr/ball.hpp"

namespace circa::msr {

/// Throws a Refusal unless the instance's distances are those of an unweighted graph.
Graph unweighted_graph_of(const ClusteringInstance& instance);

/// A connected part of a graph, with its vertices numbered from 0.
struct Component {
    std::vector<Index> vertices{};  ///< The number of each in the whole graph.
    std::vector<std::int64_t> offsets{0};
    std::vector<Index> ends{};

    Index size() const { return size_of(vertices); }
    Graph graph() const { return {offsets.data(), ends.data(), nullptr, size()}; }
};

/// The components that remain without the `removed` vertices.
std::vector<Component> components_without(const Graph& graph, std::span<const Index> removed);

/// A breadth-first search in a connected graph.
struct Layers {
    Layers(const Graph& graph, Index source);

    Index eccentricity() const { return distance[order.back()]; }

    std::vector<Index> distance;
    std::vector<Index> order;  ///< The nearest vertex first.
};

/// Each ball's vertices as a cluster. The balls must cover the graph, and not intersect.
Solution clusters_of_disjoint(const Graph& graph, const Balls& balls);

/// Collects a solution from the balls of components, and from single vertices.
class GraphSolution {
public:
    GraphSolution(Index size, std::span<const Index> singletons);

    /// The balls use the component's numbers, and are as clusters_of_disjoint() needs them.
    void add(const Component& component, const Balls& balls);

    const Solution& solution() const { return solution_; }

private:
    Solution solution_;
};

}  // namespace circa::msr
