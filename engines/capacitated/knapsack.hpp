#pragma once

#include <circa/basics.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace circa::engines::capacitated {

struct Item {
    double profit = 0;  ///< Above 0, unless there is a least weight and it has a weight.
    double weight = 0;
    Index id = 0;
    double ratio = 0;  ///< Set by the solver.
};

/// The total weights that a packing may have.
struct Window {
    double most = 0;
    double least = 0;
    /// Any lack of weight can be made up at this profit per unit, which is below every item's.
    double filler = -infinity;
};

struct Packing {
    double bound = 0;    ///< No packing earns more. Minus infinity if there is none.
    Index count = 0;     ///< The best one found is this many items, from the first,
    double relaxed = 0;  ///< The optimum with one item split.
    double price = 0;    ///< Of a unit of weight, in the dual solution that proves `relaxed`.
    double part = 0;     ///< and, if items may be split, this part of the next.
    double copies = 0;   ///< The further copies of a soft site. Their cost is in the two bounds.
};

/// The knapsack problem, for any weights. Each solve reorders the items.
class Knapsack {
public:
    /// Items may be split. It takes linear time.
    Packing relax(std::span<Item> items, const Window& window);

    /// Whole items, by Pisinger's (1997) dynamic program: it starts from the greedy solution, and
    /// lets more and more of the items around the split one change sides. The bound is within
    /// `tolerance` of the packing, unless that is too hard.
    Packing solve(std::span<Item> items, const Window& window, double tolerance);

    /// A repeatable measure of the effort so far, in roughly nanoseconds.
    double work = 0;

private:
    struct State {
        double excess;  ///< The weight less the most.
        double profit;
        std::uint64_t flips;  ///< Bit i: it differs from the greedy solution in `core_[i]`.
    };

    /// The ratios of the next items to add and to drop, which bound what a state can still gain.
    struct Ratios {
        double to_add = 0;
        double to_drop = 0;
        double addable = infinity;  ///< The weight still to add, with a margin for rounding.
    };

    double value_of(const State& state) const;
    double hope_of(const State& state, const Ratios& next) const;
    bool is_hopeless(const Item& item, const Packing& greedy);
    std::pair<Index, Index> sort_doubtful(std::span<Item> items, const Packing& greedy);
    double expand_core(std::span<const Item> items, const Packing& greedy,
                       std::pair<Index, Index> doubtful);
    void flip(State change, Ratios next);
    Index move_best_to_front(std::span<Item> items, Index greedy_count);
    void finish_by_table(std::span<Item> items, const Window& window, Packing& packing);

    // Of the solve under way.
    double width_ = infinity;  ///< Of the window; infinite without a least weight.
    double filler_ = -infinity;
    double tolerance_ = 0;
    double margin_ = 0;
    std::vector<double> addable_;
    double most_states_ = 0;
    std::vector<State> states_;  ///< By rising weight.
    std::vector<State> next_;
    std::uint64_t best_flips_ = 0;
    double best_value_ = 0;
    double discarded_ = 0;  ///< The most that a discarded state could have earned.
    std::vector<Index> core_;
    std::vector<char> taken_;
};

}  // namespace circa::engines::capacitated
