#pragma once

#include "msr/exact/branching.hpp"
#include "msr/exact/first_order/estimate.hpp"

#include <functional>

namespace circa::msr {

/// The covers that keep some branches. It starts from either `start` or `estimate`.
struct Node {
    std::vector<Branch> branches{};
    double bound = 0;
    std::shared_ptr<const WarmStart> start{};
    std::shared_ptr<const Estimate> estimate{};
    bool needs_precision = false;  ///< An estimate could neither close it nor split it.

    std::size_t bytes() const {
        return (start ? start->bytes() : estimate->bytes()) / 2 + sizeof(Branch) * branches.size();
    }

    /// Two copies: one keeps the upper limit `branch`, and one its opposite.
    std::vector<Node> split(const Branch& branch) const {
        std::vector<Node> children(2, *this);
        children[0].branches.push_back(branch);
        children[1].branches.push_back(opposite(branch));
        return children;
    }
};

/// Hears, after each round on a node, its bound, its fractional balls, the work of its pricing, and
/// the work that only one thread can do.
using Listener = std::function<void(double, const WeightedBalls&, double, double)>;

}  // namespace circa::msr
