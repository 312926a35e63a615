#pragma once

#include "io/roads/road_graph.hpp"

#include <span>

namespace circa::host {

/// Shortest paths on a road network. Unlike ShortestPaths, it need not be a metric: edges may be
/// one-way, and of parallel edges the shortest counts.
class Routes {
public:
    struct Arc {
        Index end;
        double length;
    };

    /// With `both_ways`, it ignores the directions.
    explicit Routes(const RoadGraph& graph, bool both_ways = false);

    Index size() const { return size_of(offsets_) - 1; }
    std::span<const Arc> arcs(Index vertex) const {
        return {arcs_.data() + offsets_[vertex], arcs_.data() + offsets_[vertex + 1]};
    }

    /// Whether some way leads to each vertex from one of these.
    std::vector<bool> reached_from(std::span<const Index> sources) const;

    /// New numbers for the vertices, in patches of neighbours. A search on a large network that is
    /// numbered so stays in the cache, and is up to twice as fast.
    std::vector<Index> local_numbers() const;

    /// One thread's search, which keeps its memory from one source to the next.
    class Search {
    public:
        /// It ends once it has reached all of `targets`.
        Search(const Routes& routes, std::span<const Index> targets);

        /// Returns the targets that are at most `limit` away, each once.
        const std::vector<Index>& run(Index source, double limit);

        /// How many vertices the last run has seen.
        Index effort() const { return size_of(touched_); }

        /// To a target. It is infinite unless the last run has returned that.
        double distance(Index target) const { return distances_[target]; }

    private:
        const Routes& routes_;
        std::vector<bool> is_target_;
        std::size_t target_count_ = 0;
        std::vector<double> distances_;
        std::vector<Index> touched_;
        std::vector<Index> reached_;
    };

private:
    std::vector<std::int64_t> offsets_;
    std::vector<Arc> arcs_;
};

}  // namespace circa::host
