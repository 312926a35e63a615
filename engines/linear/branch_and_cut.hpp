#pragma once

#include "linear/node_program.hpp"
#include "search/pseudo_costs.hpp"
#include "search/tree.hpp"

namespace circa::engines {

/// How a search on a linear program talks to its caller, from any thread.
struct CutGoal {
    /// Finite. A part of the search is done once its bound reaches this. It may fall at any time.
    std::function<double()> cutoff;

    /// Columns that may be a solution. If they are one below the cutoff, the caller lowers that, or
    /// ends the search.
    std::function<void(const std::vector<Index>& chosen)> found;

    /// No solution costs less than the lesser of this and the cutoff.
    std::function<void(double)> bound = [](double) {};
};

/// Branch and cut, depth first, with a copy of the program for each lane.
class BranchAndCut {
public:
    /// `bound` is known to hold. The program has about so many entries.
    BranchAndCut(std::unique_ptr<NodeProgram> program, std::int64_t entries, double bound,
                 CutGoal goal);

    void run(const Turn& turn);
    int width() const { return std::min(tree_.width(), most_lanes_); }
    bool spreads() const { return spreading_ > 0; }
    double bound() const { return tree_.bound(); }

private:
    struct Node {
        double bound = -infinity;
        Restriction restriction{};
        std::shared_ptr<const LinearProgram::Basis> basis{};
        int depth = 0;
        PseudoCosts::Branch branch{};  ///< The one that led to it, if it was on a single column.

        std::size_t bytes() const { return restriction.states.size(); }
    };
    class Expansion;

    struct Lane {
        std::unique_ptr<NodeProgram> program{};
        ShouldStop should_stop{};  ///< That of its present turn.
    };

    /// More than one while the tree is too narrow for a node on each thread.
    int threads_per_node() const {
        return std::max(1, std::min(thread_count(), most_lanes_) / std::max(1, tree_.width()));
    }

    std::unique_ptr<const NodeProgram> root_;
    CutGoal goal_;
    int most_lanes_;
    PseudoCosts pseudo_costs_;
    std::vector<std::atomic<bool>> tried_;  ///< By column: whether strong branching has.
    std::atomic<int> spreading_ = 0;        ///< Nodes whose strong branching runs in parallel.
    PerLane<Lane> lanes_;
    Tree<Node> tree_;
};

}  // namespace circa::engines
