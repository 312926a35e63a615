#include "io/table.hpp"

#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

constexpr Index rows_above_data = 50;

bool is_comment(const Grid& grid, Index row) {
    return grid.cell(row, 0).starts_with('#') || grid.cell(row, 0).starts_with('%');
}

/// pandas writes ",0,1,2" above columns that have no names.
bool is_numbered_header(const Grid& grid, Index row) {
    for (Index column = 1; column < grid.width(row); ++column) {
        if (grid.cell(row, column) != std::to_string(column - 1)) {
            return false;
        }
    }
    return grid.width(row) > 1 && grid.cell(row, 0).empty();
}

bool has_usual_name(const Grid& grid, Index row) {
    for (Index column = 0; column < grid.width(row); ++column) {
        const std::string key = column_key(grid.cell(row, column));
        if (key == "x" || key == "id" || key == "lat" || key == "latitude" || key == "demand" ||
            key == "capacity") {
            return true;
        }
    }
    return false;
}

/// The first row with as many numbers as the rows further down.
Index first_full_record(const Grid& grid) {
    const Index last = std::min(grid.row_count(), 2 * rows_above_data);
    std::vector<Index> counts;
    for (Index row = last / 2; row < last; ++row) {
        counts.push_back(grid.numeric_cells(row));
    }
    std::ranges::sort(counts);
    const Index usual = std::max(1, counts[counts.size() / 2]);
    for (Index row = 0; row < last; ++row) {
        const bool remark = is_comment(grid, row) && grid.width(row) != grid.usual_width();
        if (grid.numeric_cells(row) >= usual && !remark && !is_numbered_header(grid, row)) {
            return row;
        }
    }
    return last;
}

}  // namespace

std::string column_key(std::string_view name) {
    std::string key;
    for (const char letter : lower_case(trim(name.substr(0, name.find_first_of("(["))))) {
        if (letter != ' ' && letter != '-' && letter != '_' && letter != '\n') {
            key += letter;
        } else if (!key.ends_with('_')) {
            key += '_';
        }
    }
    return key;
}

Table::Table(Grid records, std::vector<std::string> names)
    : grid_(std::move(records)), decimal_mark_('.'), has_header_(true), names_(std::move(names)) {
    std::ranges::transform(names_, std::back_inserter(keys_), column_key);
}

Table::Table(TextFile file, const ReadOptions& options)
    : grid_(std::move(file), options.delimiter), decimal_mark_(options.decimal_mark) {
    find_header();
    if (row_count() == 0) {
        grid_.file().refuse(0, "it has a header but no rows of numbers");
    }
    check_widths();
    refuse_total_row();
    std::ranges::transform(names_, std::back_inserter(keys_), column_key);
}

/// The header is a row above the first full record that has words in all its cells. Rows above
/// it are titles. Any other row that holds a number is a record, however broken.
void Table::find_header() {
    const Index record = first_full_record(grid_);
    const Index width = grid_.usual_width();
    const Index filled = record < grid_.row_count() ? grid_.filled_cells(record) : width;
    std::optional<Index> header;
    for (Index row = 0; row < record; ++row) {
        const Index names = size_of(header_names(row, width));
        const bool wordy = grid_.numeric_cells(row) == 0 || has_usual_name(grid_, row) ||
                           is_numbered_header(grid_, row);
        const bool wide = grid_.filled_cells(row) >= std::max(filled - 1, std::min(filled, 2)) ||
                          (grid_.filled_cells(row) > 1 && has_usual_name(grid_, row));
        const bool better =
            !header || (has_usual_name(grid_, row) && !has_usual_name(grid_, *header));
        const bool remark =
            is_comment(grid_, row) && !has_usual_name(grid_, row) && row + 1 < record;
        if (wordy && wide && better && !remark && (names == width || has_usual_name(grid_, row))) {
            header = row;
        }
    }
    has_header_ = header.has_value();
    if (header) {
        first_row_ = *header + 1;
        names_ = header_names(*header, width);
        return;
    }
    while (first_row_ < record &&
           (grid_.numeric_cells(first_row_) == 0 || is_comment(grid_, first_row_))) {
        ++first_row_;
    }
    names_.resize(width);
}

std::vector<std::string> Table::header_names(Index row, Index width) const {
    std::vector<std::string> names;
    names.reserve(grid_.width(row));
    for (Index column = 0; column < grid_.width(row); ++column) {
        names.emplace_back(grid_.cell(row, column));
    }
    if (names[0] == "#" && size_of(names) == width + 1) {
        names.erase(names.begin());  // numpy writes "# x y".
    } else if (names[0].starts_with('#')) {
        names[0] = trim(std::string_view(names[0]).substr(1));
    }
    if (size_of(names) + 1 == width && row + 1 < grid_.row_count()) {
        // Either the records end in a delimiter, or R left its row names without a title.
        const bool trailing = grid_.used_width(row + 1) < width;
        const std::string_view first = grid_.cell(row + 1, 0);
        if (trailing || first == "1" || !looks_numeric(first)) {
            names.insert(trailing ? names.end() : names.begin(), "");
        }
    }
    return names;
}

void Table::check_widths() const {
    for (Index row = first_row_; row < grid_.row_count(); ++row) {
        // Between blanks a missing cell leaves no trace, so the others could be in any column.
        const bool too_short = grid_.delimiter() == ' ' && grid_.width(row) < width();
        if (too_short || (grid_.width(row) > width() && grid_.used_width(row) > width())) {
            grid_.refuse(row,
                         fmt::format("this row has {}, but {} {}; if the cells are cut wrongly, "
                                     "set --delimiter",
                                     counted(grid_.used_width(row), "cell"),
                                     has_header_ ? "the header has" : "the others have", width()));
        }
    }
}

/// A spreadsheet's sums would pass for one more record.
void Table::refuse_total_row() const {
    const Index last = row_count() - 1;
    std::string label = column_key(cell(last, 0));
    std::erase(label, ':');
    if (last > 0 &&
        (label == "total" || label == "totals" || label == "sum" || label == "grand_total")) {
        refuse(last, fmt::format(
                         "{} looks like a row of totals; delete it, or rename it if it is a record",
                         in_quotes(cell(last, 0))));
    }
}

bool Table::shows_decimal_points() const {
    bool points = false;
    for (Index row = 0; row < std::min(row_count(), 100); ++row) {
        for (Index column = 0; column < width(); ++column) {
            const std::string_view text = cell(row, column);
            const std::size_t mark =
                looks_numeric(text) ? text.find_last_of(".,") : std::string_view::npos;
            if (mark != std::string_view::npos && text[mark] == ',') {
                return false;
            }
            points = points || mark != std::string_view::npos;
        }
    }
    return points;
}

std::string Table::title(Index column) const {
    return names_[column].empty() ? std::to_string(column + 1) : names_[column];
}

std::optional<Index> Table::find(std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
        if (std::ranges::count(keys_, key) > 1) {
            refuse(-1, fmt::format("two columns are called {}; rename one, or choose by position "
                                   "with --columns",
                                   in_quotes(key)));
        }
        if (const auto found = std::ranges::find(keys_, key); found != keys_.end()) {
            return static_cast<Index>(found - keys_.begin());
        }
    }
    return std::nullopt;
}

Index Table::column_called(const std::string& name) const {
    if (std::ranges::count(names_, name) == 1 && !name.empty()) {
        return static_cast<Index>(std::ranges::find(names_, name) - names_.begin());
    }
    if (const std::optional<Index> column =
            name.empty() ? std::nullopt : find({column_key(name)})) {
        return *column;
    }
    if (const auto position = parse_integer(name);
        position && *position >= 1 && *position <= width()) {
        return static_cast<Index>(*position - 1);
    }
    std::vector<std::string> titles;
    titles.reserve(width());
    for (Index column = 0; column < width(); ++column) {
        titles.push_back(title(column));
    }
    file().refuse(0, unknown_name("column", name, titles));
}

bool Table::is_numeric(Index column) const {
    constexpr Index enough = 1000;
    Index numbers = 0;
    Index words = 0;
    for (Index row = 0; row < row_count() && numbers < enough; ++row) {
        if (!cell(row, column).empty()) {
            ++(looks_numeric(cell(row, column)) ? numbers : words);
        }
    }
    return numbers == enough || (numbers > 0 && numbers >= words);
}

std::vector<double> Table::numbers(std::span<const Index> columns, std::string_view what,
                                   Sign sign) const {
    const CellNumbers reader(grid_, first_row_, columns, decimal_mark_);
    std::vector<double> values;
    // A cell takes at least a byte, unless it is missing; then reading fails before it gets far.
    values.reserve(std::min(row_count() * columns.size(), file().text.size()));
    for (Index row = first_row_; row < grid_.row_count(); ++row) {
        for (const Index column : columns) {
            values.push_back(reader.read(row, column, what, sign, names_[column]));
        }
    }
    return values;
}

}  // namespace circa::host
