#include "io/plans/plan_rows.hpp"

#include "core/text/strings.hpp"
#include "io/tables/ids.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

#include <cmath>
#include <set>

namespace circa::host {
namespace {

/// The input's column of the same name.
std::optional<Index> namesake(const Table& plan, Index column, const PlanTerms& terms) {
    for (Index own = 0; terms.rows != nullptr && own < terms.rows->width(); ++own) {
        if (!plan.key(column).empty() && terms.rows->key(own) == plan.key(column)) {
            return own;
        }
    }
    return std::nullopt;
}

std::vector<Index> items_by_id(const Table& plan, Index column, const IdLookup& lookup) {
    std::vector<Index> items(plan.row_count());
    for (Index row = 0; row < plan.row_count(); ++row) {
        items[row] = lookup.find(plan.cell(row, column));
    }
    return items;
}

/// A plan that was sorted would otherwise pass for another one.
void require_same_order(const Table& plan, std::span<const Index> columns,
                        std::span<const Index> items, const PlanTerms& terms) {
    constexpr double rounding = 1e-3;  // What saving a spreadsheet may do to a number.
    const auto number = [](std::string_view cell) {
        std::string text(cell);
        std::ranges::replace(text, ',', '.');
        return parse_real(text).value_or(NAN);
    };
    for (const Index column : columns) {
        const std::optional<Index> own = namesake(plan, column, terms);
        for (Index row = 0; own && row < plan.row_count(); ++row) {
            const double expected = number(terms.rows->cell(items[row], *own));
            if (std::abs(number(plan.cell(row, column)) - expected) >
                rounding * std::abs(expected)) {
                plan.refuse_cell(row, column,
                                 "this differs from the input's row; without ids, a plan must keep "
                                 "the input's order");
            }
        }
    }
}

std::vector<Index> items_by_order(const Table& plan, std::span<const double> shares,
                                  const PlanTerms& terms) {
    constexpr double whole = 1 - 1e-6;
    std::vector<Index> items;
    Index item = 0;
    double served = 0;
    for (Index row = 0; row < plan.row_count(); ++row) {
        items.push_back(item);
        if ((served += shares.empty() ? 1 : shares[row]) >= whole) {
            served = 0;
            ++item;
        }
    }
    if (item != size_of(terms.ids) || served > 0 || items.back() == item) {
        plan.file().refuse(0, fmt::format("it has no column of ids, so it needs the input's {}, in "
                                          "the same order, but has {}",
                                          counted(size_of(terms.ids), "row"), item));
    }
    return items;
}

/// Of the columns, the one in which most rows have an id of the input.
PlanRows likeliest_ids(const Table& plan, std::span<const Index> columns, const PlanTerms& terms) {
    const IdLookup lookup(terms.ids);
    PlanRows best;
    std::size_t most = 0;
    for (const Index column : columns) {
        std::vector<Index> items = items_by_id(plan, column, lookup);
        std::set<Index> found(items.begin(), items.end());
        found.erase(-1);
        if (best.id_column && found.size() == most && items != best.items &&
            is_id_name(plan.name(column)) == is_id_name(plan.name(*best.id_column)) &&
            std::ranges::count(items, -1) == 0) {
            plan.file().refuse(
                0, fmt::format("the columns {} could both have the ids; remove one",
                               plan.title_list(std::array{*best.id_column, column}, true)));
        }
        if (found.size() > most) {
            most = found.size();
            best = {std::move(items), column};
        }
    }
    return best;
}

}  // namespace

PlanRows match_rows(const Table& plan, std::vector<Index> columns, const PlanTerms& terms,
                    std::span<const double> shares) {
    const std::vector<Index> all = columns;
    // A column such as the demand may hold numbers that are ids too.
    std::erase_if(columns, [&](Index column) {
        const std::optional<Index> own = namesake(plan, column, terms);
        return own && column_texts(*terms.rows, *own) != terms.ids;
    });
    std::ranges::stable_partition(columns,
                                  [&](Index column) { return is_id_name(plan.name(column)); });
    for (const Index column : columns) {
        if (is_id_name(plan.name(column)) && column_texts(plan, column) == terms.ids) {
            return {MetricSource::first_points(plan.row_count()), column};
        }
    }
    const bool are_unique = std::set(terms.ids.begin(), terms.ids.end()).size() == terms.ids.size();
    PlanRows rows = are_unique ? likeliest_ids(plan, columns, terms) : PlanRows{};
    const auto unknown = std::ranges::find(rows.items, -1);
    if (rows.id_column && unknown == rows.items.end()) {
        return rows;
    }
    const bool has_ids = are_unique && terms.ids != row_numbers(1, size_of(terms.ids));
    if (rows.id_column && (has_ids || is_id_name(plan.name(*rows.id_column)))) {
        const auto row = static_cast<Index>(unknown - rows.items.begin());
        plan.refuse_cell(row, *rows.id_column,
                         in_quotes(plan.cell(row, *rows.id_column)) + " is not an id of the input");
    }
    if (has_ids && !columns.empty()) {
        plan.file().refuse(
            0, "none of its columns has the input's ids, such as " + in_quotes(terms.ids[0]));
    }
    rows = {items_by_order(plan, shares, terms), std::nullopt};
    require_same_order(plan, all, rows.items, terms);
    return rows;
}

}  // namespace circa::host
