#include "msr/sites/site_program.hpp"

#include "geometry/domain.hpp"
#include "search/rounding.hpp"

#include <numeric>

namespace circa::msr {
namespace {

constexpr double ceiling_in_units = 1e5;  // Suits the simplex method's tolerances.
constexpr double escape_cost = 100 * ceiling_in_units;
constexpr double weight_noise = 1e-7;
constexpr Index witnesses_per_round = 20;  // Few keep the program small.

}  // namespace

SiteProgram::SiteProgram(const ClusteringInstance& instance, const SiteRows& rows, double ceiling,
                         const Context& context)
    : instance_(instance),
      rows_(rows),
      ceiling_(ceiling),
      unit_(ceiling / ceiling_in_units),
      context_(context),
      program_([&context] { return context.should_stop(); }),
      nearest_first_(rows.size()) {
    std::vector<double> lower(witness_row(0), 1);
    std::vector<double> upper = lower;
    lower[count_row] = lower[outlier_row] = -infinity;
    upper[count_row] = instance.k;
    upper[outlier_row] = instance.outliers;
    program_.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
    add_escapes(first_site_row, witness_row(0));
    Balls unused;
    for (Index site = 0; site < size_of(rows); ++site) {
        unused.push_back({site, closed});
    }
    add_balls(unused);
}

/// Dear columns that keep the program feasible, whatever balls it lacks. A witness may also be an
/// outlier.
void SiteProgram::add_escapes(Index first_row, Index end_row) {
    engines::LinearProgram::Vectors columns;
    std::vector<double> costs;
    for (Index row = first_row; row < end_row; ++row) {
        columns.add(row);
        columns.finish_vector();
        costs.push_back(escape_cost);
        if (row >= witness_row(0) && instance_.outliers > 0) {
            columns.add(outlier_row);
            columns.add(row);
            columns.finish_vector();
            costs.push_back(0);
        }
    }
    program_.add_columns(columns, costs);
    columns_.resize(columns_.size() + costs.size());
}

void SiteProgram::add_balls(const Balls& balls) {
    engines::LinearProgram::Vectors columns;
    std::vector<double> costs;
    for (const Ball& ball : balls) {
        if (ball.radius != closed) {
            columns.add(count_row);
        }
        columns.add(first_site_row + ball.center);
        for (Index witness = 0; witness < size_of(witnesses_); ++witness) {
            if (rows_[ball.center][witnesses_[witness]] <= ball.radius) {
                columns.add(witness_row(witness));
            }
        }
        columns.finish_vector();
        costs.push_back(ball.radius != closed ? instance_.cost(ball.radius) / unit_ : 0);
        columns_.emplace_back(ball);
        known_.insert(ball);
    }
    program_.add_columns(columns, costs);
}

void SiteProgram::add_witnesses(const std::vector<Index>& points) {
    const Index first = size_of(witnesses_);
    engines::LinearProgram::Vectors added;
    for (const Index point : points) {
        for (Index column = 0; column < size_of(columns_); ++column) {
            if (const std::optional<Ball>& ball = columns_[column];
                ball && rows_[ball->center][point] <= ball->radius) {
                added.add(column);
            }
        }
        added.finish_vector();
        witnesses_.push_back(point);
    }
    program_.add_rows(added, std::vector(points.size(), 1.0), std::vector(points.size(), infinity));
    add_escapes(witness_row(first), witness_row(size_of(witnesses_)));
    for (std::size_t site = 0; site < rows_.size(); ++site) {
        std::vector<Index>& order = nearest_first_[site];
        order.resize(witnesses_.size());
        std::iota(order.begin() + first, order.end(), first);
        std::ranges::sort(order, {},
                          [&](Index witness) { return rows_[site][witnesses_[witness]]; });
    }
}

/// With the witnesses and k priced, each site takes its best radius by itself.
double SiteProgram::price(std::span<const RadiusRange> ranges, Balls& bargains) const {
    const std::span<const double> duals = program_.duals();
    const double per_ball = std::max(0.0, -duals[count_row] * unit_);
    std::vector<double> prizes(witnesses_.size());
    std::transform(duals.begin() + witness_row(0), duals.end(), prizes.begin(),
                   [&](double dual) { return std::max(0.0, dual * unit_); });
    double bound = -instance_.k * per_ball;
    double size = -bound;
    for (Index site = 0; site < size_of(rows_); ++site) {
        const RadiusRange& range = ranges[site];
        std::pair best(range.has(closed) ? 0 : infinity, closed);
        double collected = 0;
        const auto consider = [&](double radius) {
            if (range.has(radius) && instance_.cost(radius) <= ceiling_) {
                best = std::min(best, {instance_.cost(radius) + per_ball - collected, radius});
            }
        };
        // A site that must be used may have to reach farther than any witness that it gains.
        const double least = range.above >= 0 ? std::nextafter(range.above, infinity) : 0;
        consider(least);
        for (const Index witness : nearest_first_[site]) {
            collected += prizes[witness];
            consider(std::max(least, rows_[site][witnesses_[witness]]));
        }
        bound += best.first;
        size += best.second != closed ? collected : 0;
        if (best.first / unit_ < duals[first_site_row + site] - weight_noise &&
            !known_.contains({site, best.second})) {
            bargains.push_back({site, best.second});
        }
    }
    std::ranges::sort(prizes);
    prizes.resize(std::max(0, size_of(prizes) - instance_.outliers));
    const double paid = std::accumulate(prizes.begin(), prizes.end(), 0.0);
    return engines::less_rounding(bound + paid, size + paid);
}

SiteProgram::Support SiteProgram::support() const {
    Support radii(rows_.size());
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (const std::optional<Ball>& ball = columns_[column];
            ball && program_.values()[column] > weight_noise) {
            radii[ball->center].emplace_back(ball->radius, program_.values()[column]);
        }
    }
    std::ranges::for_each(radii, std::ranges::sort);
    return radii;
}

/// Points that lack cover: those that lack most, and of those the farthest from a ball.
std::vector<Index> SiteProgram::least_covered() const {
    const std::size_t size = rows_[0].size();
    std::vector<double> cover(size);
    std::vector<double> shortfall(size, infinity);
    for (Index site = 0; const auto& radii : support()) {
        for (const auto& [radius, weight] : radii) {
            for (std::size_t point = 0; point < size && radius != closed; ++point) {
                const double beyond = rows_[site][point] - radius;
                cover[point] += beyond <= 0 ? weight : 0;
                shortfall[point] =
                    beyond > 0 ? std::min(shortfall[point], beyond) : shortfall[point];
            }
        }
        ++site;
    }
    std::ranges::for_each(witnesses_, [&](Index point) { cover[point] = 1; });
    std::vector<Index> points;
    for (Index point = 0; point < size_of(cover); ++point) {
        if (cover[point] < 1 - 10 * weight_noise) {
            points.push_back(point);
        }
    }
    std::ranges::stable_sort(
        points, {}, [&](Index point) { return std::pair(cover[point], -shortfall[point]); });
    // Neighbours in this order tend to be neighbours in space, so the choice thins out.
    std::vector<Index> chosen;
    for (std::size_t rank = 0;
         rank < points.size() && size_of(chosen) < witnesses_per_round + instance_.outliers;
         rank +=
         1 + std::min(rank / 2, points.size() / (witnesses_per_round + instance_.outliers))) {
        chosen.push_back(points[rank]);
    }
    return chosen;
}

double SiteProgram::solve(std::span<const RadiusRange> ranges, double cutoff,
                          const std::function<void(double)>& report) {
    for (Index column = 0; column < size_of(columns_); ++column) {
        if (const std::optional<Ball>& ball = columns_[column]) {
            program_.set_bounds(column, 0, ranges[ball->center].has(ball->radius) ? infinity : 0);
        }
    }
    double bound = 0;
    while (bound < cutoff) {
        if (!program_.solve() || context_.should_stop()) {
            throw engines::GiveUp{};
        }
        Balls bargains;
        bound = std::max(bound, price(ranges, bargains));
        report(bound);
        if (!bargains.empty()) {
            add_balls(bargains);
        } else if (const std::vector<Index> points = least_covered(); !points.empty()) {
            add_witnesses(points);
        } else {
            break;
        }
    }
    return bound;
}

}  // namespace circa::msr
