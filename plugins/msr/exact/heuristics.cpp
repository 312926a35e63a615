#include "msr/exact/heuristics.hpp"

#include "msr/exact/tuning.hpp"

namespace circa::msr {

Heuristics::Heuristics(const Landscape& landscape, LocalSearch& search, double effort)
    : landscape_(landscape),
      search_(search),
      random_(landscape.context.seed(), 1000),
      clock_(effort) {}

/// Takes balls by their weights, with some noise, unless they mostly repeat one that is taken.
Balls Heuristics::round(const WeightedBalls& support) {
    std::vector<std::pair<double, Ball>> order;
    order.reserve(support.balls.size());
    for (std::size_t i = 0; i < support.balls.size(); ++i) {
        order.emplace_back(-support.weights[i] * random_.uniform(rounding_tuning.least_noise, 1),
                           support.balls[i]);
    }
    std::ranges::sort(order);
    Balls taken;
    for (const auto& [weight, ball] : order) {
        if (landscape_.context.should_stop()) {
            break;
        }
        const auto repeats = [&, candidate = ball](const Ball& other) {
            return landscape_.instance.metric(other.center, candidate.center) <=
                   std::max(other.radius, candidate.radius);
        };
        if (size_of(taken) < landscape_.instance.k &&
            (-weight > 0.5 || std::ranges::none_of(taken, repeats))) {
            taken.push_back(ball);
        }
    }
    return taken;
}

void Heuristics::after_round(const WeightedBalls& support, double work, double serial_work) {
    clock_.grant(rounding_tuning.work_share * work + serial_work);
    if (searching_.exchange(true)) {
        return;
    }
    const auto has_time = [this] {
        return clock_.allows(search_.work()) && !finished_ && !landscape_.context.should_stop();
    };
    if (serial_work > 0 && has_time()) {
        beside_.run([this, support, has_time] {
            while (has_time()) {
                take_turn(support);
            }
            searching_ = false;
        });
        return;
    }
    if (has_time()) {
        take_turn(support);
    }
    searching_ = false;
}

void Heuristics::finish() {
    finished_ = true;
    beside_.wait();
}

void Heuristics::take_turn(const WeightedBalls& support) {
    ++turns_;
    const std::int64_t moves_per_ball =
        rounding_tuning.first_moves + rounding_tuning.more_moves_per_turn * turns_;
    if (turns_ % rounding_tuning.turns_per_reheat == 0) {
        search_.run_round(rounding_tuning.reheat_length * moves_per_ball);
    } else {
        search_.polish(round(support), moves_per_ball);
    }
}

}  // namespace circa::msr
