#pragma once

#include "core/metrics/shortest_paths.hpp"

#include <span>

namespace circa::host {

/// Shortest paths on a road network. Unlike ShortestPaths, it need not be a metric: edges may be
/// one-way, and of parallel edges the shortest counts.
class Routes {
public:
    Routes(const EdgeList& list, bool directed);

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

        /// To a target that the last run has returned.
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
    struct Arc {
        Index end;
        double length;
    };

    std::vector<std::int64_t> offsets_;
    std::vector<Arc> arcs_;
};

}  // namespace circa::host
