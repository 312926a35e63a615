#include "set_cover/relaxation.hpp"

#include "search/rounding.hpp"

namespace circa::engines {

CoverRelaxation::CoverRelaxation(const CoverModel& model)
    : restriction{std::vector(model.column_count(), ColumnState::free)},
      model_(model),
      reduced_(model.column_count()),
      missed_(model.row_count()),
      work_(static_cast<double>(model.entry_count())) {}

double CoverRelaxation::evaluate(std::span<const double> prices) {
    const auto& [states, groups] = restriction;
    count_work(work_);
    for (Index column = 0; column < model_.column_count(); ++column) {
        double income = 0;
        for (const Index row : states[column] != ColumnState::out
                                   ? std::span(model_.columns[column])
                                   : std::span<const Index>()) {
            income += prices[row];
        }
        reduced_[column] = model_.cost[column] - income;
    }
    for (Index group = 0; group < size_of(groups); ++group) {
        for (const Index column : groups[group]) {
            reduced_[column] -= prices[model_.row_count() + group];
        }
    }
    double total = 0;
    for (const double price : prices) {
        total += price;
    }
    const double columns = choose_columns();
    return less_rounding(total + columns + choose_misses(prices), total + std::abs(columns));
}

double CoverRelaxation::choose_columns() {
    chosen_.clear();
    double sum = 0;
    for (Index column = 0; column < model_.column_count(); ++column) {
        if (const ColumnState state = restriction.states[column];
            state == ColumnState::in || (state == ColumnState::free && reduced_[column] < 0)) {
            chosen_.push_back(column);
            sum += reduced_[column];
        }
    }
    return sum;
}

/// A fractional knapsack.
double CoverRelaxation::choose_misses(std::span<const double> prices) {
    std::ranges::fill(missed_, 0);
    double sum = 0;
    std::vector<Index> optional;
    for (Index row = 0; row < model_.row_count(); ++row) {
        if (model_.miss[row] < infinity && prices[row] > 0) {
            optional.push_back(row);
        }
    }
    std::ranges::sort(optional, {}, [&](Index row) { return model_.miss[row] / prices[row]; });
    double room = model_.miss_budget;
    for (const Index row : optional) {
        missed_[row] = model_.miss[row] <= room ? 1 : room / model_.miss[row];
        room = std::max(0.0, room - model_.miss[row]);
        sum -= missed_[row] * prices[row];
    }
    return sum;
}

void CoverRelaxation::subgradient(std::span<double> out) const {
    std::ranges::transform(missed_, out.begin(), [](double missed) { return 1 - missed; });
    for (const Index column : chosen_) {
        for (const Index row : model_.columns[column]) {
            out[row] -= 1;
        }
    }
}

}  // namespace circa::engines
