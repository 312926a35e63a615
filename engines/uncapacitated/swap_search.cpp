#include "uncapacitated/swap_search.hpp"

#include "search/annealing_schedule.hpp"

#include <cassert>

namespace circa::engines::uncapacitated {
namespace {

struct SwapTuning {
    /// A smaller gain, as a share of the cost, may be a rounding error of single precision.
    static constexpr double least_gain = 1e-9;
    static constexpr Index looks_per_poll = 64;
    /// Annealing starts at about the rise of the move that this share of all moves beat.
    static constexpr double typical_move = 0.25;
    static constexpr double hottest = 0.7;
    static constexpr double coolest_start = 0.15;  ///< Each run draws its start from this range.
    static constexpr double cooling = 0.1;         ///< The last temperature over the first.
    static constexpr double wariness = 1.3;        ///< The factor on a cap that is not a penalty.
};

double typical_rise(SwapState& state, Random& random) {
    constexpr int samples = 100;
    std::vector<double> rises;
    for (int sample = 0; sample < samples; ++sample) {
        const double rise = state.best_move(random.below(state.model().column_count())).change;
        if (rise > 0 && rise < infinity) {
            rises.push_back(rise);
        }
    }
    std::ranges::sort(rises);
    return rises.empty()
               ? 0
               : rises[static_cast<std::size_t>(SwapTuning::typical_move * size_of(rises))];
}

}  // namespace

void descend(SwapState& state, const ShouldStop& should_stop) {
    const Index count = state.model().column_count();
    state.fit_count();
    for (std::int64_t look = 0, last_gain = 0; look - last_gain < count; ++look) {
        if (look % SwapTuning::looks_per_poll == 0 && should_stop()) {
            break;
        }
        const SwapState::Move move = state.best_move(static_cast<Index>(look % count));
        if (move.change < 0) {
            // The change is an estimate, and the cost decides whether the descent goes on.
            const double before = state.cost();
            state.apply(move);
            last_gain = state.cost() < before - SwapTuning::least_gain * std::abs(before)
                            ? look
                            : last_gain;
        }
    }
    assert(state.is_consistent());
}

void anneal(SwapState& state, Index sweeps, Random& random, const ShouldStop& should_stop) {
    using Tuning = SwapTuning;
    const Index count = state.model().column_count();
    const double rise = count > 0 ? typical_rise(state, random) : 0;
    const double hottest = rise * Tuning::hottest *
                           std::pow(Tuning::coolest_start / Tuning::hottest, random.uniform());
    const AnnealingSchedule schedule{rise > 0 ? std::int64_t{sweeps} * count : 0, hottest,
                                     hottest * Tuning::cooling};
    std::vector<Index> best = state.open();
    double best_cost = infinity;  // The start does not count, or the run would mostly return to it.
    double temperature = hottest;
    for (std::int64_t step = 0; step < schedule.length; ++step) {
        if (step % Tuning::looks_per_poll == 0) {
            if (should_stop()) {
                break;
            }
            temperature = schedule.temperature(step);
        }
        const SwapState::Move move = state.best_move(random.below(count));
        if (move.change < tolerated_rise(temperature, random)) {
            state.apply(move);
            if (state.cost() < best_cost && move.change < 0 && step > schedule.length / 4) {
                best = state.open();
                best_cost = state.cost();
            }
        }
    }
    std::ranges::sort(best);
    for (const Index column : std::vector(state.open())) {
        if (!std::ranges::binary_search(best, column)) {
            state.apply({.out = column});
        }
    }
    for (const Index column : best) {
        state.apply({.in = state.is_open(column) ? -1 : column});
    }
    descend(state, should_stop);
}

Reduction wary_reduction(const Task& task, const Model& model, const Decisions& decisions) {
    Reduction less = reduce(model, decisions);
    for (Index row = 0; row < less.model.row_count(); ++row) {
        double& cap = less.model.caps[row];
        if (cap == model.caps[less.rows[row]]) {
            cap = std::min(task.penalty(less.rows[row]), SwapTuning::wariness * cap);
        }
    }
    return less;
}

}  // namespace circa::engines::uncapacitated
