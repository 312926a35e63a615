#include "msr/exact/first_order/estimate.hpp"

#include "msr/exact/tuning.hpp"

#include <numeric>

namespace circa::msr {
namespace {

constexpr Index count_row = 0;
constexpr Index left_out_row = 1;
constexpr Index fixed_rows = 2;

}  // namespace

Estimate::Estimate(const SearchData& data, const std::vector<Index>& witnesses, const Duals& duals,
                   const WeightedBalls& support)
    : data_(&data), limit_prices_{-duals.ball, 0} {
    limit_prices_.insert(limit_prices_.end(), duals.branches.begin(), duals.branches.end());
    for (std::size_t i = 0; i < witnesses.size(); ++i) {
        witnesses_.push_back({.point = witnesses[i], .price = duals.witnesses[i]});
    }
    for (std::size_t i = 0; i < support.balls.size(); ++i) {
        columns_.push_back({support.balls[i], support.weights[i]});
    }
    add_singletons();
    put_in_order();
}

/// Those that are paid for, or nearly so. Pricing would find them slowly.
void Estimate::add_singletons() {
    const double cost = data_->instance.cost(0) - limit_prices_[count_row];
    for (const Witness& witness : witnesses_) {
        if (witness.price > cost / 2) {
            columns_.push_back({{witness.point, 0}});
        }
    }
}

/// Of a ball that is there twice, the first stays.
void Estimate::put_in_order() {
    std::ranges::sort(witnesses_, {},
                      [&](const Witness& witness) { return data_->tree.position(witness.point); });
    std::ranges::stable_sort(columns_, {}, &Column::ball);
    columns_.erase(std::ranges::unique(columns_, {}, &Column::ball).begin(), columns_.end());
}

ZeroOneProgram Estimate::program(const std::vector<Branch>& branches) const {
    const ClusteringInstance& instance = data_->instance;
    std::vector<ZeroOneProgram::Row> rows{{static_cast<double>(instance.k - taken_)},
                                          {static_cast<double>(instance.outliers)}};
    for (const Branch& branch : branches) {
        rows.push_back({static_cast<double>(branch.count), branch.at_least});
    }
    const Index first_witness = size_of(rows);
    rows.resize(rows.size() + witnesses_.size(), {1, true});
    ZeroOneProgram built(std::move(rows));
    const Targets targets(instance.metric, witnesses());
    std::vector<double> distances(witnesses_.size());
    // Once it is told to stop, it takes no step, and the columns need not be right.
    for (const Column& column : columns_) {
        const auto [center, radius] = column.ball;
        built.add_entry(count_row);
        for (Index branch = 0; branch < size_of(branches); ++branch) {
            if (branches[branch].counts(data_->tree.position(center), radius)) {
                built.add_entry(fixed_rows + branch);
            }
        }
        const bool in_time = !data_->context.should_stop();
        if (in_time) {
            targets.distances(center, distances.data());
        }
        for (Index witness = 0; witness < targets.size() && in_time; ++witness) {
            if (distances[witness] <= radius) {
                built.add_entry(first_witness + witness);
            }
        }
        built.finish_column(instance.cost(radius));
    }
    for (Index witness = 0; witness < targets.size() && instance.outliers > 0; ++witness) {
        built.add_entry(left_out_row);
        built.add_entry(first_witness + witness);
        built.finish_column(0);
    }
    return built;
}

double Estimate::improve(const std::vector<Branch>& branches, int restarts, double best_cost) {
    const bool has_outliers = data_->instance.outliers > 0;
    const ZeroOneProgram built = program(branches);
    limit_prices_.resize(fixed_rows + branches.size());
    ZeroOneProgram::Point point{{}, limit_prices_};
    std::ranges::transform(columns_, std::back_inserter(point.weights), &Column::weight);
    std::ranges::transform(witnesses_, std::back_inserter(point.prices), &Witness::price);
    if (has_outliers) {
        std::ranges::transform(witnesses_, std::back_inserter(point.weights), &Witness::left_out);
    }
    for (int restart = 0; restart < restarts && !data_->context.should_stop(); ++restart) {
        built.improve(point, first_order_tuning.steps_per_restart, best_cost);
    }
    const std::vector<double> reduced = built.reduced_costs(point.prices);
    const std::vector<double> surpluses = built.surpluses(point.weights);
    value_ = -std::inner_product(surpluses.begin(), surpluses.end(), point.prices.begin(), 0.0);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        columns_[i] = {columns_[i].ball, point.weights[i], reduced[i]};
        value_ += point.weights[i] * data_->instance.cost(columns_[i].ball.radius);
    }
    std::copy_n(point.prices.begin(), limit_prices_.size(), limit_prices_.begin());
    for (std::size_t i = 0, row = limit_prices_.size(); i < witnesses_.size(); ++i, ++row) {
        Witness& witness = witnesses_[i];
        witness.price = point.prices[row];
        witness.left_out = has_outliers ? point.weights[columns_.size() + i] : 0;
        witness.idle_rounds = witness.price == 0 && surpluses[row] > first_order_tuning.idle_surplus
                                  ? witness.idle_rounds + 1
                                  : 0;
    }
    return restarts * first_order_tuning.steps_per_restart * built.work_per_step() +
           3.0 * size_of(columns_) * size_of(witnesses_);
}

void Estimate::exchange(const std::vector<Index>& witnesses, const Balls& balls) {
    std::erase_if(witnesses_, [](const Witness& witness) {
        return witness.idle_rounds > first_order_tuning.idle_row_rounds;
    });
    const auto idle =
        std::ranges::partition(columns_, [](const Column& column) { return column.weight > 0; });
    const Index kept = std::min(size_of(idle), first_order_tuning.idle_columns +
                                                   3 * (size_of(columns_) - size_of(idle)) / 2);
    std::ranges::nth_element(idle, idle.begin() + kept, {}, &Column::reduced_cost);
    columns_.erase(idle.begin() + kept, columns_.end());
    add_singletons();
    for (const Index point : witnesses) {
        witnesses_.push_back({point});
        columns_.push_back({{point, 0}});  // Without any column, its price would soar.
    }
    for (const Ball& ball : balls) {
        columns_.push_back({ball});
    }
    put_in_order();
}

void Estimate::take(const Ball& ball) {
    ++taken_;
    std::erase_if(witnesses_, [&](const Witness& witness) {
        return data_->instance.metric(ball.center, witness.point) <= ball.radius;
    });
}

Duals Estimate::duals() const {
    Duals duals{.branches = {limit_prices_.begin() + fixed_rows, limit_prices_.end()},
                .ball = -limit_prices_[count_row]};
    std::ranges::transform(witnesses_, std::back_inserter(duals.witnesses), &Witness::price);
    return duals;
}

WeightedBalls Estimate::support() const {
    WeightedBalls support;
    for (const Column& column : columns_) {
        if (column.weight > first_order_tuning.least_weight) {
            support.balls.push_back(column.ball);
            support.weights.push_back(column.weight);
        }
    }
    return support;
}

std::vector<Index> Estimate::witnesses() const {
    std::vector<Index> points(witnesses_.size());
    std::ranges::transform(witnesses_, points.begin(), &Witness::point);
    return points;
}

Balls Estimate::balls() const {
    Balls all(columns_.size());
    std::ranges::transform(columns_, all.begin(), &Column::ball);
    return all;
}

}  // namespace circa::msr
