#include "uncapacitated/tangent_income.hpp"

#include "search/vectorize.hpp"

#include <cmath>

namespace circa::engines::uncapacitated {

std::optional<TangentIncome> TangentIncome::of(const Task& task, std::span<const double> prices) {
    const Metric& metric = task.costs.instance().metric;
    const std::optional<Coordinates> points =
        task.costs.has_geometry() && !task.has_free_service() ? metric.coordinates() : std::nullopt;
    if (!points || points->geometry != Geometry::euclidean || points->dimension != 2 ||
        metric.triangle_slack() > 0) {
        return std::nullopt;
    }
    return TangentIncome(task, *points, prices);
}

TangentIncome::TangentIncome(const Task& task, Coordinates points, std::span<const double> prices)
    : points_(points), prices_(prices) {
    for (Index row = 0; row < task.row_count(); ++row) {
        const Index client = task.map.client(row);
        x_.push_back(points[task.site_count() + client][0]);
        y_.push_back(points[task.site_count() + client][1]);
        weights_.push_back(task.costs.weight(client));
    }
}

double TangentIncome::Sum::most_within(double radius) const {
    constexpr double rounding_margin = 1e-9;
    const double most = (at_center + radius * std::hypot(slope_x, slope_y)) * (1 + rounding_margin);
    return std::isnan(most) ? infinity : most;
}

/// Within the disc a row's gain moves by at most `swing`. The row pays the positive part of the
/// gain, which lies below its chord over that range.
CIRCA_VECTORIZED void TangentIncome::add_rows(Index center, double radius, Index first_row,
                                              Index count, Sum& sum) const {
    constexpr double tiny = 1e-150;  // Spares a test for 0, and only ever raises the bound.
    constexpr double work_per_row = 2;
    count_work(work_per_row * count);
    const double center_x = points_[center][0];
    const double center_y = points_[center][1];
    const double* x = &x_[first_row];
    const double* y = &y_[first_row];
    const double* weights = &weights_[first_row];
    const double* prices = &prices_[first_row];
    double at_center = 0;
    double slope_x = 0;
    double slope_y = 0;
#pragma omp simd reduction(+ : at_center, slope_x, slope_y)
    for (Index i = 0; i < count; ++i) {
        const double dx = x[i] - center_x;
        const double dy = y[i] - center_y;
        const double distance = std::sqrt(dx * dx + dy * dy);
        const double gain = prices[i] - weights[i] * distance;
        const double swing = weights[i] * radius + tiny;
        const double rise = (gain + swing) / (2 * swing);
        const double positive = rise > 0 ? rise : 0;
        const double share = positive < 1 ? positive : 1;
        at_center += share * (gain > swing ? gain : swing);
        const double pull = share * weights[i] / (distance + tiny);
        slope_x += pull * dx;
        slope_y += pull * dy;
    }
    sum = {sum.at_center + at_center, sum.slope_x + slope_x, sum.slope_y + slope_y};
}

}  // namespace circa::engines::uncapacitated
