#pragma once

#include "msr/exact/node.hpp"
#include "msr/incumbent.hpp"
#include "search/cost_grid.hpp"

namespace circa::msr {

/// Generates the rows and columns of one node's program, until the node can be closed or split.
class NodeSolver {
public:
    NodeSolver(const SearchData& data, Incumbent& incumbent, const Node& node, Listener listener);

    /// Returns the nodes that replace this one: none if it is closed, or if time ran out.
    std::vector<Node> run();

private:
    double cutoff() const { return grid_.cutoff(incumbent_.cost()); }
    Balls find_columns();
    std::vector<Index> find_rows(const WeightedBalls& support) const;
    void add_rows(const std::vector<Index>& points);
    void offer_whole(const WeightedBalls& support);
    Node restart_from(WarmStart start) const;
    Node rescaled() const;
    std::vector<Node> close() const;
    bool is_better_estimated(const WeightedBalls& support, double simplex_work) const;

    const SearchData& data_;
    Incumbent& incumbent_;
    Listener listener_;
    engines::CostGrid grid_;
    double scale_;  ///< The best cost when the program was built.
    Master master_;
    double bound_;
    Duals center_;  ///< The multipliers with the best bound so far.
    double pull_;   ///< Of the anchor. The solution means something only once this is 0.
    bool needs_precision_;
    double pricing_work_ = 0;
    double simplex_work_ = 0;  ///< Up to the last round.
};

}  // namespace circa::msr
