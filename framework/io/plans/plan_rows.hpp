#pragma once

#include "io/plans/plan_table.hpp"

namespace circa::host {

/// Which point or client each row of a plan speaks of.
struct PlanRows {
    std::vector<Index> items;
    std::optional<Index> id_column;  ///< None if they are matched by their order.
};

/// The ids are in the one of `columns` whose cells are those of the input. An input without ids is
/// matched row by row; the rows of one client then have `shares` that add up to 1. Throws a
/// Refusal.
PlanRows match_rows(const Table& plan, std::vector<Index> columns, const PlanTerms& terms,
                    std::span<const double> shares);

}  // namespace circa::host
