#include "report/sheets/sheet.hpp"

#include "io/tables/table.hpp"
#include "io/text/escape.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// As a number, a postcode would lose its zeros, and a long code its last digits.
bool is_code(std::string_view cell) {
    constexpr std::size_t most_digits = 15;
    const bool all_digits = cell.find_first_not_of("0123456789") == std::string_view::npos;
    return cell.starts_with('+') ||
           (all_digits && cell.size() > 1 && (cell[0] == '0' || cell.size() > most_digits));
}

/// Empty unless each cell with a digit is a number. Any other, such as "inf", stays text.
std::vector<double> numbers_in(const Table& table, Index column) try {
    if (table.names_rows(column) || !table.is_numeric(column)) {
        return {};
    }
    CellNumbers reader = table.cell_numbers({&column, 1});
    std::vector<double> numbers(table.row_count(), NAN);
    for (Index row = 0; row < table.row_count(); ++row) {
        if (is_code(table.cell(row, column))) {
            return {};
        }
        if (table.cell(row, column).find_first_of("0123456789") != std::string_view::npos) {
            numbers[row] = table.number(reader, row, column, "a number", Sign::any);
        }
    }
    return numbers;
} catch (const Refusal&) {
    return {};
}

}  // namespace

void Sheet::add_title(const std::string& title) {
    std::string free = title;
    for (int suffix = 2; std::ranges::count(titles, free, column_key) > 0; ++suffix) {
        free = fmt::format("{}_{}", title, suffix);
    }
    titles.push_back(free);
}

Sheet sheet_of(std::string name, std::vector<std::string> titles, std::vector<CellRow> rows) {
    return {std::move(name), std::move(titles),
            [rows = std::move(rows)](const AddRow& add) { std::ranges::for_each(rows, add); }};
}

std::string csv_of(const Sheet& sheet, const Table* like) {
    // A file with semicolons comes from a spreadsheet that expects them back.
    const char delimiter = like != nullptr && like->delimiter() == ';' ? ';' : ',';
    const char decimal_mark = delimiter == ';' && !like->shows_decimal_points() ? ',' : '.';
    std::string text = csv_line(sheet.titles, delimiter);
    sheet.rows([&](const CellRow& row) {
        std::vector<std::string> cells;
        for (const Cell& cell : row) {
            cells.push_back(cell.text);
            if (cell.text.empty() && std::isfinite(cell.number)) {
                cells.back() = fmt::format("{}", cell.number);
                std::ranges::replace(cells.back(), '.', decimal_mark);
            }
        }
        text += csv_line(cells, delimiter);
    });
    // Without a byte-order mark Excel garbles accents; with one, some scripts misread the header.
    const bool ascii = std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80U; });
    return ascii ? text : "\ufeff" + text;
}

OwnColumns::OwnColumns(const Table* table, bool as_numbers, bool without_old_results)
    : table_(table) {
    for (Index column = 0;
         table != nullptr && column < (without_old_results ? table->own_width() : table->width());
         ++column) {
        titles_.push_back(table->has_header() ? table->name(column)
                                              : fmt::format("column_{}", column + 1));
        numbers_.push_back(as_numbers ? numbers_in(*table, column) : std::vector<double>());
    }
}

CellRow OwnColumns::cells(Index row) const {
    CellRow cells;
    for (Index column = 0; column < size_of(titles_); ++column) {
        cells.emplace_back(std::string(table_->cell(row, column))).number =
            numbers_[column].empty() ? NAN : numbers_[column][row];
    }
    return cells;
}

}  // namespace circa::host
