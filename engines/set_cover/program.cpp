#include "set_cover/program.hpp"

#include "set_cover/branching.hpp"

#include <cmath>
#include <numeric>

namespace circa::engines {

CoverProgram::CoverProgram(const CoverModel& model, double ceiling)
    : model_(model),
      rows_(std::make_shared<const IndexSets>(model.rows())),
      relaxation_(model),
      program_([] { return false; }),
      unit_(ceiling > 0 ? ceiling / std::max(1, model.row_count()) : 1) {
    const Index budget_row = model.row_count();
    std::vector<double> lower(model.row_count(), 1);
    lower.push_back(-1);
    const LinearProgram::Vectors empty_rows{.starts = std::vector<int>(lower.size() + 1)};
    program_.add_rows(empty_rows, lower, std::vector(lower.size(), infinity));

    LinearProgram::Vectors columns;
    std::vector<double> costs;
    const auto finish = [&](double cost) {
        columns.finish_vector();
        costs.push_back(cost / unit_);
    };
    for (Index column = 0; column < model.column_count(); ++column) {
        std::ranges::for_each(model.columns[column], [&](Index row) { columns.add(row); });
        finish(model.cost[column]);
    }
    for (Index row = 0; row < model.row_count(); ++row) {
        if (model.miss[row] < infinity && model.miss_budget > 0) {
            columns.add(row);
            columns.add(budget_row, -model.miss[row] / model.miss_budget);
            finish(0);
        }
    }
    for (Index row = 0; row < model.row_count(); ++row) {
        columns.add(row);
    }
    // A thousandth of it already lifts a bound above the ceiling.
    constexpr double dearness = 1000;
    artificial_ = size_of(costs);
    finish(dearness * std::max(ceiling, unit_));
    program_.add_columns(columns, costs);
    for (Index column = 0; column < model.column_count(); ++column) {
        program_.set_bounds(column, 0, 1);
    }
}

CoverProgram::CoverProgram(const CoverProgram& other, const ShouldStop& should_stop)
    : model_(other.model_),
      rows_(other.rows_),
      relaxation_(other.relaxation_),
      program_(other.program_, should_stop),
      unit_(other.unit_),
      artificial_(other.artificial_) {}

void CoverProgram::restrict_to(const Restriction& wanted) {
    set_states(program_, relaxation_.restriction.states, wanted.states);
    IndexSets& groups = relaxation_.restriction.groups;
    const auto kept = std::ranges::mismatch(groups, wanted.groups).in1 - groups.begin();
    if (kept < std::ssize(groups)) {
        std::vector<Index> rows(groups.size() - kept);
        std::iota(rows.begin(), rows.end(), first_group_row() + kept);
        program_.remove_rows(rows);
        groups.resize(kept);
    }
    for (const std::vector<Index>& group : std::span(wanted.groups).subspan(kept)) {
        push_group(group);
    }
}

void CoverProgram::push_group(const std::vector<Index>& columns) {
    LinearProgram::Vectors row;
    std::ranges::for_each(columns, [&](Index column) { row.add(column); });
    row.add(artificial_);
    row.finish_vector();
    program_.add_rows(row, std::array{1.0}, std::array{infinity});
    relaxation_.restriction.groups.push_back(columns);
}

IndexSets CoverProgram::branching_sets(Index most) const {
    return sets_of_row_pairs(model_, *rows_, *this, most);
}

double CoverProgram::solve() {
    program_.resolve();
    const std::span<const double> duals = program_.duals();
    prices_.assign(duals.begin(), duals.begin() + model_.row_count());
    prices_.insert(prices_.end(), duals.begin() + first_group_row(), duals.end());
    for (double& price : prices_) {
        price = std::isfinite(price) ? std::max(0.0, price * unit_) : 0;
    }
    return relaxation_.evaluate(prices_);
}

}  // namespace circa::engines
