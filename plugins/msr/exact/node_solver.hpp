#pragma once

#include "common/cost_grid.hpp"
#include "msr/exact/master.hpp"
#include "msr/incumbent.hpp"

#include <functional>

namespace circa::msr {

/// The covers that keep some branches.
struct Node {
    std::vector<Branch> branches{};
    double bound = 0;
    std::shared_ptr<const WarmStart> start{};

    std::size_t bytes() const { return start->bytes() / 2 + sizeof(Branch) * branches.size(); }
};

/// Generates the rows and columns of one node's program, until the node can be closed or split.
class NodeSolver {
public:
    /// Hears, after each round, the node's bound, its fractional balls the work since the last, and
    /// the simplex method's part of that.
    using Listener = std::function<void(double, const WeightedBalls&, double, double)>;

    NodeSolver(const Landscape& landscape, Incumbent& incumbent, const Node& node,
               Listener listener);

    /// Returns the nodes that replace this one: none if it is closed, or if time ran out.
    std::vector<Node> run();

private:
    double cutoff() const { return grid_.cutoff(incumbent_.cost()); }
    Balls find_columns();
    std::vector<Index> find_rows(const WeightedBalls& support) const;
    void add_rows(const std::vector<Index>& points);
    void offer_whole(const WeightedBalls& support);
    std::vector<Node> split(const Branch& branch) const;

    const Landscape& landscape_;
    Incumbent& incumbent_;
    Listener listener_;
    common::CostGrid grid_;
    double scale_;  ///< The best cost when the program was built.
    Master master_;
    double bound_;
    Duals center_;  ///< The multipliers with the best bound so far.
    double pull_;   ///< Of the anchor. The solution means something only once this is 0.
    double pricing_work_ = 0;
    double simplex_work_ = 0;  ///< Up to the last round.
};

}  // namespace circa::msr
