#pragma once

#include "io/grid.hpp"
#include "io/numbers.hpp"

#include <span>

namespace circa::host {

/// Reads a grid's cells as numbers, with a decimal point or a decimal comma.
class CellNumbers {
public:
    /// A `decimal_mark` of 0 is detected from the given columns, from `first_row` down. Throws a
    /// Refusal if all that they show is like 1,234, which could be either of two numbers.
    CellNumbers(const Grid& grid, Index first_row, std::span<const Index> columns,
                char decimal_mark);

    /// Throws a Refusal that names the line and the column, by `column_name` if it has one.
    double read(Index row, Index column, std::string_view what, Sign sign,
                std::string_view column_name = {}) const;

private:
    std::optional<double> parse(std::string_view cell) const;

    const Grid* grid_;
    char mark_;
    bool mark_given_;
};

}  // namespace circa::host
