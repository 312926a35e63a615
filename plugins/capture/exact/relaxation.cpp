#include "capture/exact/relaxation.hpp"

#include "search/parallel.hpp"
#include "search/rounding.hpp"
#include "search/vectorize.hpp"
#include "search/work_clock.hpp"

#include <cmath>
#include <numeric>

namespace circa::capture {
namespace {

struct Tangents {
    const double* demand;
    const double* crowd;
    const double* prices;
    const double* inverse_points;
    const double* falls;
    Index count;
};

/// An infinite pull times an inverse point of 0 is not a number, and rightly counts as strong.
template <class Number>
CIRCA_VECTORIZED double credit_of(const Number* pulls, const Tangents& tangents) {
    const Tangents own = tangents;
    double credit = 0;
#pragma omp simd reduction(+ : credit)
    for (Index client = 0; client < own.count; ++client) {
        const double part = pulls[client] * own.inverse_points[client];
        const double weak = part * own.falls[client];
        const double strong =
            own.prices[client] - own.demand[client] / (own.crowd[client] + pulls[client]);
        credit += part < 1 ? weak : strong;
    }
    return credit;
}

template <class Number>
CIRCA_VECTORIZED void subtract_parts(const Number* pulls, const double* inverse_points,
                                     double* subgradient, Index count) {
#pragma omp simd
    for (Index client = 0; client < count; ++client) {
        const double part = pulls[client] * inverse_points[client];
        subgradient[client] -= part < 1 ? part : 1;
    }
}

}  // namespace

Relaxation::Relaxation(const Market& market)
    : market_(market),
      caps_(market.client_count() + market.rows.limits.size(), infinity),
      inverse_points_(market.client_count()),
      falls_(market.client_count()),
      values_(market.site_count()) {}

void Relaxation::restrict_to(const std::vector<ColumnState>& states) {
    open_.clear();
    free_.clear();
    slack_ = market_.rows.limits;
    for (Index site = 0; site < size_of(states); ++site) {
        if (states[site] == ColumnState::in) {
            open_.push_back(site);
            engines::add_terms(market_.rows.of_site[site], -1, slack_);
        } else if (states[site] == ColumnState::free) {
            free_.push_back(site);
        }
    }
    crowd_ = market_.crowd_of(open_);
    std::ranges::transform(market_.demand, crowd_, caps_.begin(), std::divides());
}

std::vector<double> Relaxation::prices_at(std::span<const Index> plan) const {
    const std::vector<double> crowd = market_.crowd_of(plan);
    std::vector<double> prices(caps_.size());
    for (Index client = 0; client < size_of(crowd); ++client) {
        const double lost = crowd[client] > crowd_[client] ? crowd_[client] / crowd[client] : 1;
        prices[client] = caps_[client] * lost * (2 - lost);
    }
    return prices;
}

/// A tangent that touches where the share u of the client's cap is lost has the price cap (1 - (1 -
/// u)^2). No step here cancels, however small u is.
CIRCA_VECTORIZED void Relaxation::set_tangents(std::span<const double> prices) {
    constexpr double steepest = 1e300;  // So that no pull of 0 meets an infinite one.
    for (Index client = 0; client < size_of(crowd_); ++client) {
        const double height = caps_[client] > 0 ? prices[client] / caps_[client] : 0;
        const double won = std::sqrt(std::max(0.0, 1 - height));
        const double lost = height / (1 + won);
        inverse_points_[client] = won > 0 ? lost / (won * crowd_[client]) : steepest;
        falls_[client] = caps_[client] * lost * won;
    }
}

double Relaxation::evaluate(std::span<const double> prices, std::span<double> subgradient,
                            std::vector<Index>& chosen) {
    constexpr double work_per_pair = 0.6;
    const Index clients = market_.client_count();
    const std::span<const double> row_prices = prices.subspan(clients);
    set_tangents(prices);
    const Tangents tangents{market_.demand.data(),  crowd_.data(), prices.data(),
                            inverse_points_.data(), falls_.data(), clients};
    engines::for_each_index(
        size_of(free_),
        [&](Index i) {
            const Index site = free_[i];
            values_[site] = engines::price_of(market_.rows.of_site[site], row_prices) -
                            market_.with_pulls(site, [&](const auto* pulls) {
                                return credit_of(pulls, tangents);
                            });
        },
        market_.is_worth_threads(size_of(free_)));
    engines::count_work(work_per_pair * (size_of(free_) + openings_left()) * clients);

    double bound = std::accumulate(prices.begin(), prices.begin() + clients, 0.0);
    double size = bound * (1 + std::min(openings_left(), size_of(free_)));
    bound += choice_.choose(values_, free_, 0, openings_left());
    std::ranges::fill(subgradient, 1);
    for (Index row = 0; row < size_of(slack_); ++row) {
        bound -= row_prices[row] * slack_[row];
        size += row_prices[row] * (1 + std::abs(slack_[row]));
        subgradient[clients + row] = -slack_[row];
    }
    for (const Index site : choice_.chosen()) {
        chosen.push_back(site);
        market_.with_pulls(site, [&](const auto* pulls) {
            subtract_parts(pulls, inverse_points_.data(), subgradient.data(), clients);
        });
        engines::add_terms(market_.rows.of_site[site], 1, subgradient.subspan(clients));
    }
    return engines::less_rounding(bound, size);
}

}  // namespace circa::capture
