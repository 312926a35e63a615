#pragma once

#include <circa/metric.hpp>

#include <cstdint>
#include <vector>

namespace circa::host {

struct Edge {
    Index a = 0;
    Index b = 0;
    double length = 1;  ///< Finite, and at least 0.
};

/// An undirected graph. Loops are ignored; of repeated edges, the last one counts.
struct EdgeList {
    Index vertex_count = 0;
    std::vector<Edge> edges;
};

/// Breadth-first search if every length is 1, and Dijkstra's algorithm otherwise.
class ShortestPaths {
public:
    explicit ShortestPaths(EdgeList list);

    Graph graph() const;

    /// The distance to every vertex; infinite where there is no path.
    std::vector<double> from(Index source) const;

private:
    /// Floating-point sums depend on their order, so a path would have one length from each end.
    /// Lengths are added exactly in fixed point instead, and rounded once.
    __extension__ using Fixed = unsigned __int128;

    void convert_to_fixed_point();
    std::vector<double> breadth_first(Index source) const;
    std::vector<double> dijkstra(Index source) const;

    std::vector<std::int64_t> offsets_;
    std::vector<Index> ends_;
    std::vector<double> lengths_;  ///< Empty if unweighted.
    std::vector<Fixed> fixed_lengths_;
    int unit_exponent_ = 0;  ///< One fixed-point unit is 2 to this power.
};

}  // namespace circa::host
