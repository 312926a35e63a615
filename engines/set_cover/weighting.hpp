#pragma once

#include "search/work_clock.hpp"
#include "set_cover/state.hpp"

#include <circa/random.hpp>

#include <optional>

namespace circa::engines {

/// Local search for a cover within a cost, which raises the weight of rows that stay uncovered
/// (Zhang, Lü, Su, Li, Fang and Ma 2020).
class WeightingSearch {
public:
    /// It borrows the model, in which every row has a column.
    WeightingSearch(const CoverModel& model, std::span<const Index> start, Random random);

    /// A solution that costs less than `limit`, if that many swaps find one. The next call goes on.
    std::optional<std::vector<Index>> find(double limit, std::int64_t swaps,
                                           const ShouldStop& should_stop);

private:
    struct Swap {
        Index in = -1;
        Index out = -1;
        double gain = -infinity;
    };

    bool is_cover() const;
    bool is_tabu(Index column) const { return changed_[column] + tabu_steps > step_; }
    Index least_useful(Index spared) const;
    Swap best_swap(Index row, double limit);
    void toggle(Index column);

    /// A column that has changed stays for the next step, so that a swap is not undone at once.
    static constexpr std::int64_t tabu_steps = 2;

    const CoverModel& model_;
    std::vector<double> first_weights_;
    CoverState state_;
    Random random_;
    std::vector<std::int64_t> changed_;  ///< The step at which each column last did.
    std::vector<double> overlap_;        ///< Scratch, all 0 between uses.
    std::vector<Index> overlapping_;
    std::int64_t step_ = tabu_steps;
    double cost_ = 0;
};

}  // namespace circa::engines
