#pragma once

#include <circa/basics.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace circa::ucflp {

struct Item {
    double profit = 0;  ///< Above 0.
    double weight = 0;
    Index id = 0;
    double ratio = 0;  ///< Set by the solver.
};

struct Packing {
    double bound = 0;    ///< No packing earns more.
    Index count = 0;     ///< The best one found is this many items, from the first.
    double relaxed = 0;  ///< The optimum with one item split.
    double price = 0;    ///< That item's profit per weight; 0 if all fit.
};

/// The 0/1 knapsack problem, for any weights, by Pisinger's (1997) dynamic program: it starts from
/// the greedy solution, and lets more and more of the items around the split one change sides.
class Knapsack {
public:
    /// Reorders the items. The bound is within `tolerance` of the packing, unless that is too hard.
    Packing solve(std::span<Item> items, double capacity, double tolerance);

    /// Entry c is the best profit within the capacity c, for whole weights.
    std::vector<double> profits_by_capacity(std::span<const Item> items, Index capacity);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work = 0;

private:
    struct State {
        double excess;  ///< The weight less the capacity.
        double profit;
        std::uint64_t flips;  ///< Bit i: it differs from the greedy solution in `core_[i]`.
    };

    double expand_core(std::span<const Item> items, const Packing& greedy, double tolerance);
    void flip(const State& change, double ratio_to_add, double ratio_to_drop, double tolerance);

    std::vector<State> states_;  ///< By rising weight and rising profit.
    std::vector<State> next_;
    State best_{};
    double discarded_ = 0;  ///< The most that a discarded state could have earned.
    std::vector<Index> core_;
    std::vector<char> taken_;
};

}  // namespace circa::ucflp
