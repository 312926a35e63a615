/// What ucflp/trees and ucflp/qptas share.
#pragma once

#include "ucflp/thesis/counts/count_table.hpp"

namespace circa::ucflp {

inline constexpr Index most_counted_places = 1000;

/// From the table on some trees to plans at the true costs, and a bound.
class Counting {
public:
    /// States the guarantee on loads.
    Counting(const FacilityInstance& instance, double epsilon, const Context& context);

    struct Outcome {
        bool fits = true;      ///< If not, it has told the host that there is no solution.
        bool is_whole = true;  ///< The table was not cut down.
    };

    /// Submits the tree's plan, and states its bound, and the factor if the bound confirms it. The
    /// tree's lengths are divided by `shrink`. Throws GiveUp.
    Outcome try_tree(const PortalTree& tree, double shrink);

    bool is_confirmed() const { return context_.best_cost() <= (1 + epsilon_) * bound_; }

private:
    /// The most by which the table overstates a cost.
    double stretch_of(const PortalTree& tree, double rate) const;
    void join_pieces(const CountedPlan& plan, std::vector<Index>& assignment) const;
    std::vector<Index> assignment_of(const CountedPlan& plan) const;

    const FacilityInstance& instance_;
    double epsilon_;
    const Context& context_;
    RoundedDemands demands_;
    CostTable costs_;
    double rate_ = 0;  ///< What a unit of demand pays for a unit of distance.
    double bound_ = 0;
};

}  // namespace circa::ucflp
