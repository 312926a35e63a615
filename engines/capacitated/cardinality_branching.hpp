#pragma once

#include "capacitated/relaxation.hpp"

#include <array>
#include <atomic>

#include <tbb/concurrent_queue.h>

namespace circa::engines::capacitated {

/// A node of a search, with the prices to start its ascent from.
struct Subproblem {
    Domain domain{};
    Prices prices{};
    double bound = 0;
};

/// Branching on how many sites open in a cluster.
///
/// Where many sites are nearly alike, the relaxation answers the closing of one by opening its
/// neighbour, and the bound hardly moves. A cardinality constraint on all the sites of a cluster
/// leaves no such way out. On other instances a single site is the better split, so both are tried
/// now and then, and the winner is used in between. One object serves one thread, which idle ones
/// may help.
class CardinalityBranching {
public:
    /// The share of the recent trials that a cardinality constraint won. A search's threads and
    /// trees share one.
    struct Record {
        std::atomic<double> wins = 0.5;
    };

    CardinalityBranching(const Model& model, const Context& context, Record& record);

    /// The two children under a cardinality constraint, if that is likely to beat the split into
    /// `rivals`, which keep what a trial gains for them. `shares` are the sites' in the node's
    /// ascent.
    std::optional<std::array<Subproblem, 2>> split(const Subproblem& node,
                                                   std::span<const double> shares,
                                                   std::span<Subproblem> rivals, double limit);

    /// Whether a node at this depth is worth asking about. Call it once for each.
    bool is_due(int depth);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work() const { return work_; }

private:
    double try_child(Subproblem& child, double bound, double limit);
    Index best_split(std::span<const std::span<Subproblem>> splits, double bound, double limit);

    const Model& model_;
    Context context_;
    /// One for each trial that has run at once.
    tbb::concurrent_queue<std::unique_ptr<Relaxation>> relaxations_;
    Record& record_;
    int nodes_since_trial_ = 0;
    bool tries_now_ = false;
    std::atomic<double> work_ = 0;
};

}  // namespace circa::engines::capacitated
