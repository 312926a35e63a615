#pragma once

#include "io/tables/grid.hpp"
#include "io/tables/number_text.hpp"
#include "io/tables/numbers.hpp"

#include <functional>
#include <span>

namespace circa::host {

/// What some columns show of their decimal mark.
struct MarkEvidence {
    char proven = 0;  ///< By the first cell that allows only one mark.
    /// The row and the column of a cell like 1,234, if no cell proves a mark.
    std::optional<std::pair<Index, Index>> doubtful{};
};

MarkEvidence mark_evidence(const Grid& grid, Index first_row, std::span<const Index> columns);

/// Lists a file's columns of numbers, when they are needed.
using OtherColumns = std::function<std::vector<Index>()>;

/// Reads some columns of a grid as numbers, all with one decimal mark and one currency.
class CellNumbers {
public:
    /// A `decimal_mark` of 0 is detected, from `first_row` down: in the columns themselves, and if
    /// all that they show is like 1,234, in the `others` of the same file. Throws a Refusal if
    /// that does not settle it.
    CellNumbers(const Grid& grid, Index first_row, std::span<const Index> columns,
                char decimal_mark, const OtherColumns& others = {});

    /// Throws a Refusal that names the line and the column, by `column_name` if it has one.
    double read(Index row, Index column, std::string_view what, Sign sign,
                std::string_view column_name = {});

    /// Like read(), but infinity for a cell that is blank, NULL, NaN or inf.
    double read_or_infinity(Index row, Index column, std::string_view what,
                            std::string_view column_name = {});

    /// Nothing if the cell is no number.
    std::optional<double> parse(std::string_view cell) const;

private:
    char detect_mark(const OtherColumns& others) const;
    bool reads_as_thousands(const NumberText& doubtful) const;
    bool may_be_slip(const NumberText& text);

    const Grid* grid_;
    Index first_row_;
    std::vector<Index> columns_;
    char mark_;
    std::optional<bool> grouping_certain_;
    std::string_view currency_;
};

}  // namespace circa::host
