#include "io/cell_numbers.hpp"

#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

/// Whether the text is digits in groups of three, like 12,345,678.
bool is_grouped(std::string_view text, char separator) {
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    if (text.size() < 5 || text.size() % 4 == 0 || text.front() == '0') {
        return false;
    }
    for (std::size_t i = 0; i < text.size(); ++i) {
        const bool digit = text[i] >= '0' && text[i] <= '9';
        if ((text.size() - i) % 4 == 0 ? text[i] != separator : !digit) {
            return false;
        }
    }
    return true;
}

/// The decimal mark that a cell proves, or 0.
char proven_mark(std::string_view cell, std::size_t last_mark) {
    const char mark = cell[last_mark];
    if (!is_grouped(cell, mark)) {
        return looks_numeric(cell) ? mark : '\0';
    }
    const char other = mark == '.' ? ',' : '.';
    return cell.find(mark) != last_mark ? other : '\0';
}

char detect_decimal_mark(const Grid& grid, Index first_row, std::span<const Index> columns) {
    const char native = grid.delimiter() == ';' ? ',' : '.';
    std::optional<std::pair<Index, Index>> doubtful;
    for (Index row = first_row; row < grid.row_count(); ++row) {
        for (const Index column : columns) {
            const std::string_view cell = grid.cell(row, column);
            const std::size_t last_mark = cell.find_last_of(".,");
            if (last_mark == std::string_view::npos) {
                continue;
            }
            if (const char mark = proven_mark(cell, last_mark)) {
                return mark;
            }
            if (!doubtful && cell[last_mark] != native && looks_numeric(cell)) {
                doubtful.emplace(row, column);
            }
        }
    }
    if (doubtful) {
        grid.refuse(doubtful->first,
                    fmt::format("{} could have a decimal mark or a thousands separator; say which "
                                "with --decimal point or --decimal comma",
                                in_quotes(grid.cell(doubtful->first, doubtful->second))));
    }
    return native;
}

}  // namespace

CellNumbers::CellNumbers(const Grid& grid, Index first_row, std::span<const Index> columns,
                         char decimal_mark)
    : grid_(&grid),
      mark_(decimal_mark != 0 ? decimal_mark : detect_decimal_mark(grid, first_row, columns)),
      mark_given_(decimal_mark != 0) {}

std::optional<double> CellNumbers::parse(std::string_view cell) const {
    if (mark_ == '.') {
        if (const std::optional<double> value = parse_real(cell)) {
            return value;
        }
    }
    std::string plain(cell);
    if (constexpr std::string_view minus = "\u2212"; plain.starts_with(minus)) {
        plain.replace(0, minus.size(), "-");
    }
    const char separator = mark_ == '.' ? ',' : '.';
    if (plain.find(separator) != std::string::npos) {
        // A lone 1.234 among decimal commas may be a slip, so it needs the user's word.
        const std::size_t mark = plain.find(mark_);
        const bool certain =
            mark_given_ || mark != std::string::npos || std::ranges::count(plain, separator) > 1;
        if (!certain || !is_grouped(plain.substr(0, mark), separator) ||
            plain.find(separator, mark) != std::string::npos) {
            return std::nullopt;
        }
        std::erase(plain, separator);
    }
    std::ranges::replace(plain, mark_, '.');
    return parse_real(plain);
}

double CellNumbers::read(Index row, Index column, std::string_view what, Sign sign,
                         std::string_view column_name) const {
    const std::string_view cell = grid_->cell(row, column);
    const std::optional<double> value = parse(cell);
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
    const std::string name = column_name.empty() ? "" : " (" + printable(column_name) + ")";
    throw Refusal(fmt::format("{}, {} {}, column {}{}: {}", printable(grid_->file().name),
                              grid_->file().unit, grid_->line(row), column + 1, name, cause));
}

}  // namespace circa::host
