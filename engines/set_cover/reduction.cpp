#include "set_cover/reduction.hpp"

#include "search/threshold.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {
namespace {

/// The tests for dominance keep a bit for each row and column: at most 250 MB.
constexpr Threshold most_dominance_bits{"dominance_bits", 2'000'000'000};

}  // namespace

ReducedCover::ReducedCover(CoverModel first)
    : model(std::move(first)), origin(MetricSource::first_points(model.column_count())) {}

std::vector<Index> ReducedCover::in_first_model(std::span<const Index> chosen) const {
    std::vector<Index> columns = forced;
    std::ranges::transform(chosen, std::back_inserter(columns),
                           [&](Index column) { return origin[column]; });
    return columns;
}

/// A row that is not kept counts as covered. One that is kept, but that no column covers, is
/// missed.
void ReducedCover::keep(const std::vector<bool>& columns, std::vector<bool> rows) {
    std::vector<bool> coverable(rows.size());
    for (Index column = 0; column < model.column_count(); ++column) {
        for (const Index row :
             columns[column] ? std::span(model.columns[column]) : std::span<Index>()) {
            coverable[row] = true;
        }
    }
    CoverModel kept{.miss_budget = model.miss_budget};
    std::vector<Index> new_row(rows.size(), -1);
    for (Index row = 0; row < model.row_count(); ++row) {
        if (rows[row] && coverable[row] && model.miss[row] > 0) {
            new_row[row] = kept.row_count();
            kept.miss.push_back(model.miss[row]);
        } else if (rows[row]) {
            kept.miss_budget -= model.miss[row];
        }
    }
    std::vector<Index> kept_origin;
    for (Index column = 0; column < model.column_count(); ++column) {
        std::vector<Index>& own = model.columns[column];
        std::ranges::transform(own, own.begin(), [&](Index row) { return new_row[row]; });
        std::erase(own, -1);
        if (columns[column] && !own.empty()) {
            kept.columns.push_back(std::move(own));
            kept.cost.push_back(model.cost[column]);
            kept_origin.push_back(origin[column]);
        }
    }
    offset = kept.miss_budget < 0 ? infinity : offset;
    // A row that alone is beyond the budget must be covered.
    std::ranges::replace_if(
        kept.miss, [&](double miss) { return miss > kept.miss_budget; }, infinity);
    model = std::move(kept);
    origin = std::move(kept_origin);
}

void ReducedCover::decide(std::span<const Index> in, std::span<const Index> out) {
    std::vector<bool> columns(model.column_count(), true);
    std::vector<bool> rows(model.row_count(), true);
    for (const Index column : out) {
        columns[column] = false;
    }
    for (const Index column : in) {
        if (columns[column]) {
            columns[column] = false;
            forced.push_back(origin[column]);
            offset += model.cost[column];
            std::ranges::for_each(model.columns[column], [&](Index row) { rows[row] = false; });
        }
    }
    keep(columns, std::move(rows));
}

std::vector<bool> ReducedCover::undominated_columns(const ShouldStop& should_stop) const {
    std::vector<Index> order = MetricSource::first_points(model.column_count());
    std::ranges::stable_sort(order, {}, [&](Index column) {
        return std::pair(-size_of(model.columns[column]), model.cost[column]);
    });
    SetFamily family(model.row_count());
    std::vector<double> family_costs;
    std::vector<bool> kept(order.size(), true);
    for (std::size_t i = 0; i < order.size() && !should_stop(); ++i) {
        const Index column = order[i];
        kept[column] = !family.any_superset(model.columns[column], [&](Index other) {
            return family_costs[other] <= model.cost[column];
        });
        if (kept[column]) {
            family.add(model.columns[column]);
            family_costs.push_back(model.cost[column]);
        }
    }
    return kept;
}

std::vector<bool> ReducedCover::undominated_rows(const IndexSets& rows,
                                                 const ShouldStop& should_stop) const {
    std::vector<bool> kept(rows.size(), true);
    if (std::ranges::count(model.miss, infinity) == 0) {
        return kept;
    }
    SetFamily family(model.column_count());
    std::ranges::for_each(rows, [&](const std::vector<Index>& row) { family.add(row); });
    for (Index row = 0; row < size_of(rows) && !should_stop(); ++row) {
        if (kept[row] && model.miss[row] == infinity) {
            family.any_superset(rows[row], [&](Index other) {
                kept[other] = kept[other] && other == row;
                return false;
            });
        }
    }
    return kept;
}

void ReducedCover::simplify(const ShouldStop& should_stop) {
    decide({}, {});
    for (Index before = -1; offset < infinity &&
                            before != model.row_count() + model.column_count() && !should_stop();) {
        before = model.row_count() + model.column_count();
        constexpr double work_per_entry = 50;
        count_work(work_per_entry * static_cast<double>(model.entry_count()));
        if (!most_dominance_bits.is_passed_by(std::int64_t{model.row_count()} *
                                              model.column_count())) {
            keep(undominated_columns(should_stop), std::vector(model.row_count(), true));
            keep(std::vector(model.column_count(), true),
                 undominated_rows(model.rows(), should_stop));
        }
        std::vector<Index> only_columns;
        const IndexSets rows = model.rows();
        for (Index row = 0; row < size_of(rows); ++row) {
            if (rows[row].size() == 1 && model.miss[row] == infinity) {
                only_columns.push_back(rows[row][0]);
            }
        }
        decide(only_columns, {});
    }
}

}  // namespace circa::engines
