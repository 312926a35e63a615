#pragma once

#include "capacitated/relaxation.hpp"

#include <array>
#include <atomic>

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
/// now and then, and the winner is used in between. One object serves one thread, which an idle one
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
    double work() const { return relaxations_[0].work() + relaxations_[1].work() + work_; }

private:
    double try_children(std::span<Subproblem> children, double bound, double limit, double to_beat);

    const Model& model_;
    Context context_;
    std::array<Relaxation, 2> relaxations_;  ///< One for each child.
    Record& record_;
    int nodes_since_trial_ = 0;
    bool tries_now_ = false;
    double work_ = 0;
};

}  // namespace circa::engines::capacitated
