#include "linear/volume.hpp"

#include "search/vectorize.hpp"
#include "search/work_clock.hpp"

#include <cmath>

namespace circa::engines {
namespace {

/// The step rule is that of Barahona and Anbil. The scale of each price is our addition.
struct VolumeTuning {
    static constexpr double longest_step =
        2;  ///< Beyond twice the way to the target, a step cannot gain.
    static constexpr double stalled = 1e-5;  ///< Steps this short no longer move the sixth digit.
    static constexpr double shortest_step = 1e-6;  ///< So that steps can grow back.
    static constexpr double after_clear_gain =
        1.3;  ///< The new subgradient agrees with the direction.
    static constexpr double after_gain = 1.05;
    static constexpr double after_failures = 0.66;
    static constexpr double largest_share = 0.1;  ///< Of a new subgradient in the direction.
    static constexpr double hurried_share = 0.3;  ///< The same for a run with little patience.
    static constexpr int hurried_patience = 10;
    static constexpr double scale_change = 0.05;  ///< For a price that is pushed one way, or back.
    static constexpr double steady_push = 0.1;
    static constexpr double overshoot = 1.1;     ///< Aim past the limit, so as to cross it.
    static constexpr double least_aim = 1e-5;    ///< As a share of the limit.
    static constexpr double farthest_aim = 0.1;  ///< Likewise: a remote limit says little.
    static constexpr double work_per_price = 4;
};

// These two have no branch, so that loops over them become vector code.

double room_to_move(double direction, double price, double floor, double cap) {
    const double above = cap - price;
    const double below = price - floor;
    return direction > 0 ? above : below;
}

double within(double value, double low, double high) {
    const double raised = value > low ? value : low;
    return raised < high ? raised : high;
}

}  // namespace

Volume::Volume(Relaxation relaxation, Index item_count, std::span<const double> caps, Start start,
               std::vector<double> floors)
    : relaxation_(std::move(relaxation)),
      caps_(caps),
      floors_(floors.empty() ? std::vector(caps.size(), 0.0) : std::move(floors)),
      best_(std::move(start.prices)),
      trial_(best_.size()),
      scales_(start.scales.empty() ? std::vector(best_.size(), 1.0) : std::move(start.scales)),
      subgradient_(best_.size()),
      direction_(best_.size()),
      sums_(item_count),
      step_size_(start.step_size),
      patience_(start.patience) {
    std::ranges::transform(best_, caps_, best_.begin(), std::ranges::min);
    std::ranges::transform(best_, floors_, best_.begin(), std::ranges::max);
    restart(0);
    direction_ = subgradient_;
    blend(1);
}

void Volume::restart(double least_step_size) {
    chosen_.clear();
    bound_ = relaxation_(best_, subgradient_, chosen_);
    step_size_ = std::max(step_size_, least_step_size);
}

bool Volume::has_stalled() const {
    return step_size_ < VolumeTuning::stalled;
}

void Volume::blend(double share) {
    const double added = share < 1 ? weight_ * share / (1 - share) : 1;
    weight_ += added;
    for (const Index item : chosen_) {
        sums_[item] += added;
    }
    if (constexpr double near_overflow = 1e100; weight_ > near_overflow) {
        std::ranges::for_each(sums_, [&](double& sum) { sum /= weight_; });
        weight_ = 1;
    }
}

/// Sets the trial prices. False if no price can move.
CIRCA_VECTORIZED bool Volume::take_step(double rise) {
    const std::size_t count = best_.size();
    const double* best = best_.data();
    const double* floors = floors_.data();
    const double* caps = caps_.data();
    const double* scales = scales_.data();
    const double* direction = direction_.data();
    double length = 0;
#pragma omp simd reduction(+ : length)
    for (std::size_t i = 0; i < count; ++i) {
        const double term = scales[i] * direction[i] * direction[i];
        length += room_to_move(direction[i], best[i], floors[i], caps[i]) > 0 ? term : 0;
    }
    if (constexpr double no_direction = 1e-14; length < no_direction) {
        return false;
    }
    const double stride = step_size_ * rise / length;
    double* trial = trial_.data();
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
        trial[i] = within(best[i] + stride * scales[i] * direction[i], floors[i], caps[i]);
    }
    return true;
}

/// Mixes the new subgradient into the direction, by the share that makes the direction shortest.
CIRCA_VECTORIZED void Volume::absorb_subgradient(bool improved) {
    using Tuning = VolumeTuning;
    constexpr double scale_range = 1e3;
    const std::size_t count = best_.size();
    const double* trial = trial_.data();
    const double* floors = floors_.data();
    const double* caps = caps_.data();
    double* scales = scales_.data();
    double* slopes = subgradient_.data();
    double* direction = direction_.data();
    double agreement = 0;
    double along = 0;
    double apart = 0;
#pragma omp simd reduction(+ : agreement, along, apart)
    for (std::size_t i = 0; i < count; ++i) {
        // At a limit, the relaxation could as well serve the row just once.
        const double given = slopes[i];
        const double slope = room_to_move(given, trial[i], floors[i], caps[i]) > 0 ? given : 0;
        const double push = slope * direction[i];
        const double change = direction[i] - slope;
        const double scale = scales[i];
        agreement += scale * push;
        along += scale * direction[i] * change;
        apart += scale * change * change;
        const double up = push > Tuning::steady_push ? Tuning::scale_change : 0;
        const double down = push < 0 ? Tuning::scale_change : 0;
        scales[i] = within(scale * (1 + up - down), 1 / scale_range, scale_range);
        slopes[i] = slope;
    }
    if (improved) {
        step_size_ =
            std::min(Tuning::longest_step,
                     step_size_ * (agreement >= 0 ? Tuning::after_clear_gain : Tuning::after_gain));
        failures_ = 0;
    } else if (++failures_ >= patience_) {
        step_size_ = std::max(Tuning::shortest_step, step_size_ * Tuning::after_failures);
        failures_ = 0;
    }
    const double largest =
        patience_ < Tuning::hurried_patience ? Tuning::hurried_share : Tuning::largest_share;
    const double share = std::clamp(apart > 0 ? along / apart : 1, largest / 10, largest);
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
        direction[i] += share * (slopes[i] - direction[i]);
    }
    blend(share);
}

bool Volume::step(double rise) {
    count_work(VolumeTuning::work_per_price * size_of(best_));
    if (!take_step(rise)) {
        return false;
    }
    const double value = relax_at_trial();
    absorb_subgradient(value > bound_);
    keep_trial_if_better(value);
    return true;
}

double Volume::relax_at_trial() {
    chosen_.clear();
    return relaxation_(trial_, subgradient_, chosen_);
}

bool Volume::keep_trial_if_better(double value) {
    const bool improved = value > bound_;
    if (improved) {
        bound_ = value;
        best_.swap(trial_);
    }
    return improved;
}

bool Volume::jump_to(std::span<const double> prices) {
    for (std::size_t i = 0; i < prices.size(); ++i) {
        trial_[i] = within(prices[i], floors_[i], caps_[i]);
    }
    return keep_trial_if_better(relax_at_trial());
}

void Volume::lengthen_steps(double factor) {
    step_size_ = std::min(VolumeTuning::longest_step, step_size_ * factor);
}

void Volume::ascend(int steps, double limit, const std::function<bool()>& should_stop) {
    using Tuning = VolumeTuning;
    for (; steps > 0 && bound_ < limit && !has_stalled() && !should_stop(); --steps) {
        const double size = std::max(std::abs(limit), std::abs(bound_));
        if (!step(std::min(Tuning::overshoot * (limit - bound_) + Tuning::least_aim * size,
                           Tuning::farthest_aim * size))) {
            step_size_ = 0;
        }
    }
}

}  // namespace circa::engines
