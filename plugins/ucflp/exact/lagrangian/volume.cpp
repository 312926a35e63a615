#include "ucflp/exact/lagrangian/volume.hpp"

#include "ucflp/exact/tuning.hpp"

#include <cmath>
#include <numeric>

namespace circa::ucflp {

Prices first_prices(const Model& model) {
    Prices prices;
    for (Index client = 0; client < model.client_count(); ++client) {
        double least = model.beyond(client);
        for (const Arc& arc : model.arcs(client)) {
            const Facility& facility = model.facilities[arc.facility];
            const double share =
                model.demand(client) > 0 ? model.demand(client) / facility.capacity : 0;
            least =
                std::min(least, arc.cost + (facility.required ? 0 : share * facility.opening_cost));
        }
        prices.clients.push_back(least < infinity ? least : 0);
    }
    return prices;
}

Volume::Volume(Relaxation& relaxation, Prices start, double step_factor, int patience)
    : relaxation_(relaxation),
      residual_(relaxation.residual()),
      best_(std::move(start)),
      trial_(best_),
      bound_(relaxation.evaluate(best_)),
      step_factor_(step_factor),
      patience_(patience),
      largest_share_(patience < volume_tuning.long_patience ? volume_tuning.short_ascent_share
                                                            : volume_tuning.long_ascent_share),
      subgradient_(residual_.clients.size() + 1),
      direction_(subgradient_.size()),
      owners_(residual_.arcs.size()),
      arc_sums_(residual_.arcs.size()),
      facility_sums_(residual_.room.size()) {
    const Model& model = relaxation.model();
    const double mean_demand = residual_.demand / std::max(1, size_of(residual_.clients));
    for (Index position = 0; position < size_of(residual_.clients); ++position) {
        std::fill(owners_.begin() + residual_.starts[position],
                  owners_.begin() + residual_.starts[position + 1], position);
        scales_.push_back(
            volume_tuning.base_scale +
            (mean_demand > 0 ? model.demand(residual_.clients[position]) / mean_demand : 0));
    }
    const bool limited =
        residual_.openings_left < std::ranges::count(relaxation.domain().facilities, Choice::free);
    scales_.push_back(
        limited ? 1.0 + size_of(residual_.clients) / static_cast<double>(model.max_open) : 0);
    measure_subgradient();
    blend(1);
}

double Volume::clients_per_site() const {
    const double sites = std::reduce(facility_sums_.begin(), facility_sums_.end()) / weight_;
    return size_of(residual_.clients) / std::max(1.0, sites);
}

void Volume::measure_subgradient() {
    std::ranges::fill(subgradient_, 1);
    double openings = 0;
    for (Index facility = 0; facility < size_of(facility_sums_); ++facility) {
        if (relaxation_.is_open(facility)) {
            openings += relaxation_.domain().facilities[facility] == Choice::free ? 1 : 0;
            for (const Item& item : relaxation_.served_by(facility)) {
                subgradient_[owners_[item.id]] -= 1;
            }
        }
    }
    const double excess = openings - residual_.openings_left;
    subgradient_.back() = excess < 0 && trial_.opening == 0 ? 0 : excess;
    if (std::all_of(subgradient_.begin(), subgradient_.end() - 1,
                    [](double missing) { return missing == 0; }) &&
        excess <= 0) {
        solution_ = residual_.settled;
        for (Index facility = 0; facility < size_of(facility_sums_); ++facility) {
            for (const Item& item : relaxation_.is_open(facility) ? relaxation_.served_by(facility)
                                                                  : std::span<const Item>()) {
                (*solution_)[residual_.clients[owners_[item.id]]] = facility;
            }
        }
    }
}

/// The sums are never scaled down; the new solution gets a larger weight instead.
void Volume::blend(double share) {
    const double added = share < 1 ? weight_ * share / (1 - share) : 1;
    weight_ += added;
    for (Index facility = 0; facility < size_of(facility_sums_); ++facility) {
        if (relaxation_.is_open(facility)) {
            facility_sums_[facility] += added;
            for (const Item& item : relaxation_.served_by(facility)) {
                arc_sums_[item.id] += added;
            }
        }
    }
    for (std::size_t i = 0; i < direction_.size(); ++i) {
        direction_[i] += share * (subgradient_[i] - direction_[i]);
    }
    if (weight_ > 1e100) {
        std::ranges::for_each(arc_sums_, [&](double& sum) { sum /= weight_; });
        std::ranges::for_each(facility_sums_, [&](double& sum) { sum /= weight_; });
        weight_ = 1;
    }
}

/// The share of the new subgradient that makes the direction shortest, within limits.
double Volume::best_share() const {
    double along = 0;
    double apart = 0;
    for (std::size_t i = 0; i < direction_.size(); ++i) {
        const double change = direction_[i] - subgradient_[i];
        along += scales_[i] * direction_[i] * change;
        apart += scales_[i] * change * change;
    }
    return std::clamp(apart > 0 ? along / apart : 1, largest_share_ / volume_tuning.share_range,
                      largest_share_);
}

/// A price that is pushed one way step after step is far from its place, and should move faster.
void Volume::adapt_scales() {
    for (std::size_t i = 0; i + 1 < scales_.size(); ++i) {
        const double push = subgradient_[i] * direction_[i];
        const double factor = push > volume_tuning.steady_push
                                  ? volume_tuning.scale_growth
                                  : (push < 0 ? volume_tuning.scale_decay : 1);
        scales_[i] =
            std::clamp(scales_[i] * factor, volume_tuning.least_scale, volume_tuning.largest_scale);
    }
}

/// The rise to aim at: a little past the limit, so as to cross it, but not far if that is remote.
double Volume::aim(double limit) const {
    return std::min(
        volume_tuning.overshoot * (limit - bound_) + volume_tuning.least_aim * limit,
        volume_tuning.farthest_aim * std::abs(bound_) + volume_tuning.aim_from_zero * limit);
}

void Volume::ascend(int steps, double limit, const Context& context) {
    const Model& model = relaxation_.model();
    // A better solution brings the target closer, which is no reason for shorter steps.
    if (limit < last_limit_ && last_limit_ < infinity && bound_ < limit) {
        step_factor_ = std::min(volume_tuning.largest_step_factor,
                                step_factor_ * aim(last_limit_) / aim(limit));
    }
    last_limit_ = limit;
    for (int step = 0; step < steps && bound_ < limit && !context.should_stop(); ++step) {
        double length = 0;
        for (std::size_t i = 0; i < direction_.size(); ++i) {
            length += scales_[i] * direction_[i] * direction_[i];
        }
        if (length < 1e-12) {
            return;
        }
        const double stride = step_factor_ * aim(limit) / length;
        for (std::size_t i = 0; i < residual_.clients.size(); ++i) {
            const Index client = residual_.clients[i];
            trial_.clients[client] = std::min(
                best_.clients[client] + stride * scales_[i] * direction_[i], model.beyond(client));
        }
        trial_.opening = std::max(0.0, best_.opening + stride * scales_.back() * direction_.back());
        relaxation_.allow_loss(std::min(volume_tuning.loss_of_gap * (limit - bound_),
                                        volume_tuning.loss_of_step * step_factor_ * aim(limit)));
        const double value = relaxation_.evaluate(trial_);
        measure_subgradient();
        if (value > bound_) {
            double agreement = 0;
            for (std::size_t i = 0; i < direction_.size(); ++i) {
                agreement += scales_[i] * direction_[i] * subgradient_[i];
            }
            step_factor_ =
                std::min(volume_tuning.largest_step_factor,
                         step_factor_ * (agreement >= 0 ? volume_tuning.growth
                                                        : volume_tuning.cautious_growth));
            bound_ = value;
            best_ = trial_;
            failures_ = 0;
        } else if (++failures_ >= patience_) {
            step_factor_ =
                std::max(volume_tuning.least_step_factor, step_factor_ * volume_tuning.decay);
            failures_ = 0;
        }
        adapt_scales();
        blend(best_share());
    }
}

}  // namespace circa::ucflp
