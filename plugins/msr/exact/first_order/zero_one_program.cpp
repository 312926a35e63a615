#include "msr/exact/first_order/zero_one_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace circa::msr {
namespace {

/// It squares multiples of `unit`, since the square of a cost could leave floating point.
double weighted_norm(std::span<const double> values, std::span<const double> weights, double unit) {
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        sum += weights[i] * (values[i] / unit) * (values[i] / unit);
    }
    return unit * std::sqrt(sum);
}

}  // namespace

void ZeroOneProgram::add_entry(Index row) {
    if (size_of(runs_) > starts_.back() && runs_.back().end == row) {
        ++runs_.back().end;
    } else {
        runs_.push_back({row, row + 1});
    }
}

void ZeroOneProgram::finish_column(double cost) {
    starts_.push_back(size_of(runs_));
    lengths_.push_back(0);
    for (const Run& run : runs_of(size_of(costs_))) {
        lengths_.back() += run.end - run.begin;
    }
    costs_.push_back(cost);
}

double ZeroOneProgram::sum_over(Index column, const std::vector<double>& totals) const {
    double sum = 0;
    for (const Run& run : runs_of(column)) {
        sum += totals[run.end] - totals[run.begin];
    }
    return sum;
}

void ZeroOneProgram::add_over(Index column, double amount, std::vector<double>& differences) const {
    for (const Run& run : runs_of(column)) {
        differences[run.begin] += amount;
        differences[run.end] -= amount;
    }
}

std::vector<double> ZeroOneProgram::row_sums(std::span<const double> weights) const {
    std::vector<double> sums(rows_.size() + 1);
    for (Index column = 0; column < size_of(costs_); ++column) {
        add_over(column, weights[column], sums);
    }
    sums.pop_back();
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    return sums;
}

std::vector<double> ZeroOneProgram::surpluses(std::span<const double> weights) const {
    std::vector<double> sums = row_sums(weights);
    std::ranges::transform(sums, rows_, sums.begin(), std::minus(), {}, &Row::limit);
    return sums;
}

std::vector<double> ZeroOneProgram::reduced_costs(std::span<const double> prices) const {
    std::vector<double> totals(rows_.size() + 1);
    std::partial_sum(prices.begin(), prices.end(), totals.begin() + 1);
    std::vector<double> reduced = costs_;
    for (Index column = 0; column < size_of(costs_); ++column) {
        reduced[column] -= sum_over(column, totals);
    }
    return reduced;
}

/// Prices get shorter steps than their size suggests. That keeps them near the last ones, where the
/// columns that are not in the program are still priced well.
void ZeroOneProgram::improve(Point& point, int steps, double scale) const {
    constexpr double balance_of_steps = 0.1;
    const std::vector<double> widths = row_sums(std::vector(costs_.size(), 1.0));
    const std::vector<double> even_prices(rows_.size(), scale / size_of(rows_));
    const double balance = balance_of_steps *
                           std::max(weighted_norm(point.prices, widths, scale),
                                    weighted_norm(even_prices, widths, scale)) /
                           (weighted_norm(point.weights, lengths_, 1) + 1);
    std::vector<double> weight_steps(costs_.size());
    std::vector<double> price_steps(rows_.size());
    std::ranges::transform(lengths_, weight_steps.begin(),
                           [&](double length) { return 0.99 / (balance * length); });
    std::ranges::transform(widths, price_steps.begin(),
                           [&](double width) { return balance / std::max(1.0, width); });
    const Point anchor = point;
    Point inner = point;
    std::vector<double> totals(rows_.size() + 1);
    std::vector<double> differences(rows_.size() + 1);
    std::partial_sum(inner.prices.begin(), inner.prices.end(), totals.begin() + 1);
    for (int step = 0; step < steps; ++step) {
        const double pull = 1.0 / (step + 2);
        for (Index column = 0; column < size_of(costs_); ++column) {
            double& weight = inner.weights[column];
            const double reduced = costs_[column] - sum_over(column, totals);
            point.weights[column] = std::max(0.0, weight - weight_steps[column] * reduced);
            const double reflected = 2 * point.weights[column] - weight;
            if (reflected != 0) {
                add_over(column, reflected, differences);
            }
            weight = reflected + pull * (anchor.weights[column] - reflected);
            weight = std::abs(weight) < 1e-7 ? 0 : weight;
        }
        double sum = 0;
        for (Index row = 0; row < size_of(rows_); ++row) {
            sum += std::exchange(differences[row], 0);
            double& price = inner.prices[row];
            const double moved = price + price_steps[row] * (rows_[row].limit - sum);
            point.prices[row] = rows_[row].at_least ? std::max(0.0, moved) : std::min(0.0, moved);
            const double reflected = 2 * point.prices[row] - price;
            price = reflected + pull * (anchor.prices[row] - reflected);
            totals[row + 1] = totals[row] + price;
        }
    }
}

}  // namespace circa::msr
