#pragma once

#include "capture/exact/relaxation.hpp"
#include "capture/exact/swaps.hpp"
#include "linear/volume.hpp"
#include "search/pseudo_costs.hpp"
#include "search/tree.hpp"

namespace circa::capture {

struct Node {
    std::vector<ColumnState> states{};
    std::shared_ptr<const std::vector<double>> prices{};  ///< Its parent's; null at the root.
    double bound = 0;
    engines::PseudoCosts::Branch branch{};

    std::size_t bytes() const {
        return sizeof(Node) + states.size() + (prices ? sizeof(double) * prices->size() / 2 : 0);
    }
};

/// A bound at or above this rules out a better plan.
double limit_of(const Market& market, const BestSites& best);

/// Works on the nodes of the tree over the sites. One object serves one thread.
class Brancher {
public:
    Brancher(const Market& market, BestSites& best, engines::PseudoCosts& pseudo_costs)
        : market_(market), best_(best), pseudo_costs_(pseudo_costs), relaxation_(market) {}

    std::vector<Node> expand(const Node& node, const engines::Raise& raise,
                             const engines::Turn& turn);

private:
    double limit() const { return limit_of(market_, best_); }
    bool apply_rules(std::vector<ColumnState>& states) const;
    engines::Volume::Start start_of(const Node& node) const;
    void climb(engines::Volume& volume, bool is_root, const engines::Raise& raise,
               const engines::Turn& turn);
    std::vector<Index> rounded(const engines::Volume& volume) const;
    void fix_by_reduced_cost(const engines::Volume& volume, std::vector<ColumnState>& states);
    std::vector<Node> split(Node parent, const engines::Volume& volume) const;

    const Market& market_;
    BestSites& best_;
    engines::PseudoCosts& pseudo_costs_;
    Relaxation relaxation_;
};

}  // namespace circa::capture
