#include "io/tables/cell_numbers.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

char other_mark(char mark) {
    return mark == '.' ? ',' : '.';
}

/// Calls `test` with each cell's row, column and text, until it returns true.
template <class Test>
bool any_cell(const Grid& grid, Index first_row, std::span<const Index> columns, const Test& test) {
    for (Index row = first_row; row < grid.row_count(); ++row) {
        for (const Index column : columns) {
            if (test(row, column, grid.cell(row, column))) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

MarkEvidence mark_evidence(const Grid& grid, Index first_row, std::span<const Index> columns) {
    MarkEvidence evidence;
    any_cell(grid, first_row, columns, [&](Index row, Index column, std::string_view cell) {
        if (cell.find_first_of(".,") == std::string_view::npos) {
            return false;
        }
        const NumberText text(cell);
        evidence.proven = text.proven_mark();
        // Of the doubtful cells, one with the mark that the delimiter does not suggest says most.
        const bool foreign = cell.find(other_mark(grid.native_mark())) != std::string_view::npos;
        if ((!evidence.doubtful || foreign) && text.is_doubtful()) {
            evidence.doubtful.emplace(row, column);
        }
        return evidence.proven != 0;
    });
    return evidence.proven != 0 ? MarkEvidence{evidence.proven} : evidence;
}

CellNumbers::CellNumbers(const Grid& grid, Index first_row, std::span<const Index> columns,
                         char decimal_mark, const OtherColumns& others)
    : grid_(&grid),
      first_row_(first_row),
      columns_(columns.begin(), columns.end()),
      mark_(decimal_mark != 0 ? decimal_mark : detect_mark(others)) {
    if (decimal_mark != 0) {
        grouping_certain_ = true;
    }
}

char CellNumbers::detect_mark(const OtherColumns& others) const {
    const char native = grid_->native_mark();
    const MarkEvidence own = mark_evidence(*grid_, first_row_, columns_);
    if (!own.doubtful) {
        return own.proven != 0 ? own.proven : native;
    }
    const auto [row, column] = *own.doubtful;
    const NumberText text(grid_->cell(row, column));
    const bool has_native = text.digits().find(native) != std::string::npos;
    // A workbook's numbers have points, whatever was typed as text in another column.
    if (grid_->file().delimiter != 0 && parse_real(grid_->cell(row, column))) {
        return native;
    }
    std::string marks;
    for (const Index& other : others ? others() : std::vector<Index>{}) {
        const char mark = mark_evidence(*grid_, first_row_, {&other, 1}).proven;
        if (mark != 0 && marks.find(mark) == std::string::npos) {
            marks += mark;
        }
    }
    if (marks.size() == 1) {
        return marks[0];
    }
    // In a price like 1.200 € the point is a separator, whatever the delimiter suggests.
    const bool continental = native == '.' && !text.currency().empty() &&
                             grid_->cell(row, column).ends_with(text.currency());
    if (has_native ? !continental : reads_as_thousands(text)) {
        return native;
    }
    grid_->refuse(row, fmt::format("{} could have a decimal mark or a thousands separator; say "
                                   "which with --decimal point or --decimal comma",
                                   in_quotes(grid_->cell(row, column))));
}

/// Money has no three decimals. And a spreadsheet writes 1,200 for 1.2 only in a format with fixed
/// decimals, which would write 950 as 950,000.
bool CellNumbers::reads_as_thousands(const NumberText& doubtful) const {
    bool padded = false;
    bool whole = false;
    constexpr std::size_t group = 3;
    const bool ungrouped =
        any_cell(*grid_, first_row_, columns_, [&](Index, Index, std::string_view cell) {
            const bool marked = cell.find_first_of(".,") != std::string_view::npos;
            padded = padded || (marked && cell.ends_with('0'));
            whole = whole || (!marked && parse_integer(cell));
            return !marked && cell.size() > group && parse_integer(cell);
        });
    return !doubtful.currency().empty() || (padded && whole && !ungrouped);
}

/// A lone 1.234 among coordinates with decimal commas was as likely pasted from elsewhere, unless
/// the columns group their thousands anyway.
bool CellNumbers::may_be_slip(const NumberText& text) {
    if (text.digits().find(other_mark(mark_)) == std::string::npos || !text.is_doubtful()) {
        return false;
    }
    if (!grouping_certain_) {
        grouping_certain_ = any_cell(
            *grid_, first_row_, columns_,
            [](Index, Index, std::string_view cell) { return NumberText(cell).shows_grouping(); });
    }
    return !*grouping_certain_;
}

std::optional<double> CellNumbers::parse(std::string_view cell) const {
    return NumberText(cell).value(mark_);
}

double CellNumbers::read(Index row, Index column, std::string_view what, Sign sign,
                         std::string_view column_name) {
    const std::string_view cell = grid_->cell(row, column);
    if (const std::optional<double> plain = mark_ == '.' ? parse_real(cell) : std::nullopt;
        plain && is_usable(plain, sign)) {
        return *plain;
    }
    const NumberText text(cell);
    if (currency_.empty()) {
        currency_ = text.currency();
    } else if (!text.currency().empty() && text.currency() != currency_) {
        grid_->refuse_cell(row, column, column_name,
                           fmt::format("this amount is in {}, but an earlier one is in {}",
                                       text.currency(), currency_));
    }
    const std::optional<double> value =
        sign == Sign::any && may_be_slip(text) ? std::nullopt : text.value(mark_);
    if (value && is_usable(value, sign)) {
        return *value;
    }
    std::string cause = why_unusable(value, cell, what);
    if (!value && looks_numeric(cell)) {
        cause += fmt::format(
            " with a decimal {}; --decimal says which mark is meant, and allows the "
            "other between thousands",
            mark_ == '.' ? "point" : "comma");
    }
    grid_->refuse_cell(row, column, column_name, cause);
}

double CellNumbers::read_or_infinity(Index row, Index column, std::string_view what,
                                     std::string_view column_name) {
    const std::string_view cell = grid_->cell(row, column);
    const bool digit = !cell.empty() && cell.front() >= '0' && cell.front() <= '9';
    return !digit && (looks_missing(cell) || looks_infinite(cell))
               ? infinity
               : read(row, column, what, Sign::not_negative, column_name);
}

}  // namespace circa::host
