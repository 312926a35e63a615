#include "msr/exact/first_order/dive.hpp"

#include "msr/exact/pricing.hpp"
#include "msr/exact/tuning.hpp"

namespace circa::msr {

Dive::Dive(const SearchData& data, Estimate start, double best_cost, Random random,
           engines::ShouldStop should_stop)
    : data_(data),
      estimate_(std::move(start)),
      best_cost_(best_cost),
      random_(random),
      should_stop_(std::move(should_stop)) {}

void Dive::solve(int rounds) {
    const Index most_rows =
        dive_tuning.rows_per_ball * std::min(data_.instance.k, dive_tuning.most_balls_with_rows);
    for (int round = 0; round < rounds && !should_stop_(); ++round) {
        const std::vector<Index> witnesses = estimate_.witnesses();
        WeightedBalls support = estimate_.support();
        const Prices prices =
            price_near(support.balls, random_, data_, witnesses, {}, estimate_.duals(), best_cost_);
        const Index wanted =
            first_order_tuning.new_rows +
            std::clamp(most_rows - size_of(witnesses), 0,
                       size_of(support.balls) / first_order_tuning.balls_per_new_row);
        support.balls.insert(support.balls.end(), taken_.begin(), taken_.end());
        support.weights.resize(support.balls.size(), 1);
        estimate_.exchange(find_uncovered(data_, support, dive_tuning.shortfall,
                                          {witnesses.begin(), witnesses.end()}, wanted),
                           prices.balls);
        engines::count_work(prices.work + estimate_.improve({}, 1, best_cost_));
    }
}

void Dive::take(const Ball& ball) {
    taken_.push_back(ball);
    estimate_.take(ball);
}

void Dive::keep(const Balls& cover, Index count) {
    std::for_each(cover.begin(), cover.begin() + count, [&](const Ball& ball) { take(ball); });
    estimate_.exchange({}, {cover.begin() + count, cover.end()});
    solve(dive_tuning.rounds_after_keeping);
}

void Dive::take_largest(double surcharge) {
    Duals duals = estimate_.duals();
    std::ranges::for_each(duals.witnesses, [&](double& price) { price *= 1 + surcharge; });
    Balls best = estimate_.support().balls;
    for (int climb = 0; climb < dive_tuning.climbs; ++climb) {
        Prices prices =
            price_near(best, random_, data_, estimate_.witnesses(), {}, duals, best_cost_);
        engines::count_work(prices.work);
        best = std::move(prices.balls);
        best.resize(std::min(size_of(best), dive_tuning.climbers));
    }
    if (!best.empty() && balls_left() > 1) {
        take(best.front());
        solve(dive_tuning.rounds_per_step);
    }
}

/// The best first: by cost, and by the weight of the balls that are like them.
Balls Dive::ranked_support() {
    const WeightedBalls support = estimate_.support();
    const Targets centers(data_.instance.metric, centers_of(support.balls));
    std::vector<double> distances(support.balls.size());
    std::vector<std::pair<double, Ball>> scored;
    for (const Ball& ball : support.balls) {
        if (data_.context.should_stop()) {
            break;
        }
        centers.distances(ball.center, distances.data());
        const double reach = dive_tuning.likeness * ball.radius;
        double weight = 0;
        for (std::size_t i = 0; i < distances.size(); ++i) {
            const double apart = distances[i] + std::abs(support.balls[i].radius - ball.radius);
            weight += apart < reach ? support.weights[i] * (1 - apart / reach) : 0;
        }
        scored.emplace_back(
            weight * data_.instance.cost(ball.radius) * random_.uniform(dive_tuning.least_noise, 1),
            ball);
    }
    engines::count_work(2.0 * size_of(distances) * size_of(distances));
    std::ranges::sort(scored, std::greater());
    Balls balls(scored.size());
    std::ranges::transform(scored, balls.begin(), &std::pair<double, Ball>::second);
    return balls;
}

/// Takes the best ball, and further good ones that lie apart. False if there is none.
bool Dive::take_weightiest() {
    const Index first = size_of(taken_);
    const Index most = first + std::min(balls_left(), 1 + first / dive_tuning.taken_per_new_ball);
    const Balls ranked = ranked_support();
    for (const Ball& ball : std::span(ranked).first((ranked.size() + 3) / 4)) {
        const auto is_near = [&](const Ball& other) {
            return data_.instance.metric(ball.center, other.center) <=
                   dive_tuning.clearance * (ball.radius + other.radius);
        };
        if (size_of(taken_) < most && std::none_of(taken_.begin() + first, taken_.end(), is_near)) {
            take(ball);
        }
    }
    return size_of(taken_) > first;
}

Balls Dive::finish() {
    const double small = dive_tuning.rounded_share * estimate_.value();
    while (!should_stop_() && estimate_.value() > small && take_weightiest() && balls_left() > 0) {
        solve(dive_tuning.rounds_per_step);
    }
    for (const Ball& ball : ranked_support()) {
        if (balls_left() > 0 && !repeats(data_.instance.metric, ball, taken_)) {
            taken_.push_back(ball);
        }
    }
    return taken_;
}

}  // namespace circa::msr
