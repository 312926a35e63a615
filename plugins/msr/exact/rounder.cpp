#include "msr/exact/rounder.hpp"

#include "msr/exact/tuning.hpp"

namespace circa::msr {

/// Takes balls by their weights, with some noise, unless they mostly repeat one that is taken.
Balls Rounder::round(const WeightedBalls& support, Random random) const {
    std::vector<std::pair<double, Ball>> order;
    order.reserve(support.balls.size());
    for (std::size_t i = 0; i < support.balls.size(); ++i) {
        order.emplace_back(-support.weights[i] * random.uniform(rounding_tuning.least_noise, 1),
                           support.balls[i]);
    }
    std::ranges::sort(order);
    Balls taken;
    for (const auto& [weight, ball] : order) {
        if (data_.context.should_stop()) {
            break;
        }
        if (size_of(taken) < data_.instance.k &&
            (-weight > 0.5 || !repeats(data_.instance.metric, ball, taken))) {
            taken.push_back(ball);
        }
    }
    return taken;
}

engines::Worker Rounder::worker(double effort) {
    // Each lane has a table of distances among its witnesses, which takes searches on a graph.
    const int lanes = data_.instance.metric.computes_whole_rows() ? 1 : engines::thread_count();
    return {.run = [this](const engines::Turn& turn) { take_turn(turn); },
            .width = [this, lanes] { return support_.get() ? lanes : 0; },
            .progress = [this] { return -incumbent_.cost(); },
            .effort = rounding_tuning.effort * effort,
            .waits_for = rounding_tuning.waits_for};
}

void Rounder::take_turn(const engines::Turn& turn) {
    LocalSearch& search = turn.lane == 0 ? first_ : others_.at(turn.lane, [&] {
        return LocalSearch(data_, incumbent_, turn.seed);
    });
    // On many threads the turns come faster, and should not lengthen faster.
    const std::int64_t count = ++turns_;
    const std::int64_t moves_per_ball =
        rounding_tuning.first_moves +
        rounding_tuning.more_moves_per_turn * count / engines::half_of_threads();
    if (count %
            (diver_.is_ready() ? dive_tuning.turns_per_reheat : rounding_tuning.turns_per_reheat) ==
        0) {
        search.run_round(rounding_tuning.reheat_length * moves_per_ball);
    } else if (diver_.is_ready()) {
        search.polish(diver_.dive(incumbent_.value(), turn), dive_tuning.moves);
    } else {
        search.polish(round(*support_.get(), Random(turn.seed)), moves_per_ball);
    }
}

}  // namespace circa::msr
