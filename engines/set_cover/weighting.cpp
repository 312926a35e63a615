#include "set_cover/weighting.hpp"

#include <cassert>

namespace circa::engines {
namespace {

constexpr double work_per_swap = 1000;
constexpr double work_per_chosen = 10;
constexpr double work_per_entry = 4;

/// 1 on average, and in proportion to what a miss uses of the budget.
std::vector<double> weights_by_miss(const CoverModel& model) {
    double sum = 0;
    double largest = 0;
    Index count = 0;
    for (const double miss : model.miss) {
        if (miss < infinity) {
            sum += miss;
            largest = std::max(largest, miss);
            ++count;
        }
    }
    std::vector<double> weights(model.row_count(), 1);
    for (Index row = 0; row < model.row_count() && sum > 0; ++row) {
        weights[row] = std::min(model.miss[row], largest) * count / sum;
    }
    return weights;
}

}  // namespace

WeightingSearch::WeightingSearch(const CoverModel& model, std::span<const Index> start,
                                 Random random)
    : model_(model),
      first_weights_(weights_by_miss(model)),
      state_(model, first_weights_),
      random_(random),
      changed_(model.column_count()),
      overlap_(model.column_count()) {
    for (const Index column : start) {
        if (!state_.is_chosen(column)) {
            state_.add(column);
            cost_ += model.cost[column];
        }
    }
}

void WeightingSearch::toggle(Index column) {
    const bool chosen = state_.is_chosen(column);
    chosen ? state_.remove(column) : state_.add(column);
    cost_ += chosen ? -model_.cost[column] : model_.cost[column];
    changed_[column] = step_;
}

bool WeightingSearch::is_cover() const {
    double missed = 0;
    return std::ranges::all_of(state_.uncovered(), [&](Index row) {
        return (missed += model_.miss[row]) <= model_.miss_budget;
    });
}

/// The chosen column that loses the least for its cost; of equals, the one that has been there
/// longest.
Index WeightingSearch::least_useful(Index spared) const {
    constexpr double free_of_charge = 1e-100;
    return *std::ranges::min_element(state_.chosen(), {}, [&](Index column) {
        return std::tuple(column == spared, is_tabu(column),
                          state_.score(column) / (model_.cost[column] + free_of_charge),
                          changed_[column]);
    });
}

/// The best column to cover the row with, and the one to give up for it if there is no room for
/// both.
WeightingSearch::Swap WeightingSearch::best_swap(Index row, double limit) {
    const Index weakest = state_.chosen().empty() ? -1 : least_useful(-1);
    // What a unit of cost buys at the margin; it makes columns of different costs comparable.
    const double rate =
        weakest >= 0 && model_.cost[weakest] > 0 ? state_.score(weakest) / model_.cost[weakest] : 0;
    count_work(work_per_swap + work_per_chosen * size_of(state_.chosen()));
    Swap best;
    const auto consider = [&](Index in, Index out, double loss) {
        const double dearer = model_.cost[in] - (out >= 0 ? model_.cost[out] : 0);
        const double gain = state_.score(in) - loss - rate * dearer;
        if (gain > best.gain || (gain == best.gain && changed_[in] < changed_[best.in])) {
            best = {in, out, gain};
        }
    };
    for (const Index in : state_.columns_of(row)) {
        if (is_tabu(in) && state_.columns_of(row).size() > 1) {
            continue;
        }
        if (weakest < 0 || cost_ + model_.cost[in] < limit) {
            consider(in, -1, 0);
            continue;
        }
        count_work(work_per_entry * size_of(model_.columns[in]));
        state_.for_each_overlap(in, [&](Index other, double weight) {
            if (overlap_[other] == 0) {
                overlapping_.push_back(other);
            }
            overlap_[other] += weight;
        });
        consider(in, weakest, state_.score(weakest) - overlap_[weakest]);
        for (const Index out : overlapping_) {
            if (!is_tabu(out)) {
                consider(in, out, state_.score(out) - overlap_[out]);
            }
            overlap_[out] = 0;
        }
        overlapping_.clear();
    }
    return best;
}

std::optional<std::vector<Index>> WeightingSearch::find(double limit, std::int64_t swaps,
                                                        const ShouldStop& should_stop) {
    constexpr std::int64_t steps_between_asking = 32;
    Index newest = -1;
    for (std::int64_t swap = 0;
         swap < swaps && (swap % steps_between_asking != 0 || !should_stop()); ++swap, ++step_) {
        while (!state_.chosen().empty() && cost_ >= limit) {
            toggle(least_useful(newest));
        }
        // The sums above drift by rounding, so the model has the last word.
        if (is_cover() && model_.cost_of(state_.chosen()) < limit) {
            assert(state_.is_consistent());
            return state_.chosen();
        }
        if (state_.uncovered().empty()) {
            return std::nullopt;
        }
        const Index row = random_.pick(state_.uncovered());
        const Swap best = best_swap(row, limit);
        if (best.gain <= 0) {
            state_.raise_weight(row, first_weights_[row]);
        }
        newest = best.in;
        for (const Index column : {best.in, best.out}) {
            if (column >= 0) {
                toggle(column);
            }
        }
    }
    return std::nullopt;
}

}  // namespace circa::engines
