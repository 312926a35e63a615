#include "io/tables/table.hpp"

#include "core/text/strings.hpp"
#include "io/tables/header.hpp"
#include "io/tables/result_columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <set>

namespace circa::host {
namespace {

/// The tests on a column's content look no further.
constexpr Index enough_rows = 1000;

bool is_total_label(std::string_view cell) {
    static const std::set<std::string> labels{"total",  "totals", "sum",    "grand_total", "summe",
                                              "gesamt", "totale", "totaal", "somme"};
    std::string label = column_key(cell);
    std::erase(label, ':');
    return labels.contains(label);
}

}  // namespace

Table::Table(Grid records, std::vector<std::string> names, std::string crs)
    : grid_(std::move(records)),
      decimal_mark_('.'),
      has_header_(true),
      names_(std::move(names)),
      crs_(std::move(crs)) {
    index_names();
}

Table::Table(Grid grid, Index first_row, std::vector<std::string> names, char decimal_mark)
    : grid_(std::move(grid)),
      decimal_mark_(decimal_mark),
      first_row_(first_row),
      has_header_(!std::ranges::all_of(names, &std::string::empty)),
      names_(std::move(names)) {
    index_names();
}

Table::Table(TextFile file, const ReadOptions& options)
    : grid_(std::move(file), options.delimiter),
      decimal_mark_(grid_.file().delimiter == 0 ? options.decimal_mark : '\0') {
    Header header = find_header(grid_);
    first_row_ = header.first_row;
    has_header_ = header.found;
    names_ = std::move(header.names);
    if (row_count() == 0) {
        grid_.file().refuse(0, "it has a header but no rows of numbers");
    }
    index_names();
    check_widths();
    drop_total_row();
    if (header.has_units) {
        warnings_.push_back(fmt::format("{}: {} {} is taken as a row of units, and is left out",
                                        printable(grid_.file().name), grid_.file().unit, line(-1)));
    }
    if (grid_.first_kept_remark() >= line(0)) {
        warnings_.push_back(
            fmt::format("{}: line {} starts like a remark, but is a full row and is read as one",
                        printable(grid_.file().name), grid_.first_kept_remark()));
    }
}

void Table::index_names() {
    std::ranges::transform(names_, std::back_inserter(keys_), column_key);
    own_width_ = width_before_results(keys_);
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

/// A spreadsheet's sums would pass for one more record. The last row is one if each of its numbers
/// is its column's sum, and it says so or lacks the id that the others have.
void Table::drop_total_row() {
    const Index last = row_count() - 1;
    bool labelled = false;
    bool gap = false;
    for (Index column = 0; column < width() && last > 0; ++column) {
        labelled = labelled || is_total_label(cell(last, column));
        gap =
            gap || (last > 1 && (column == 0 || names_rows(column)) && cell(last, column).empty() &&
                    !cell(0, column).empty() && !cell(last - 1, column).empty());
    }
    Index sums = 0;
    Index others = 0;
    if (labelled || gap) {
        for (Index column = 0; column < width(); ++column) {
            if (!cell(last, column).empty() && !is_total_label(cell(last, column))) {
                ++(ends_in_its_sum(column) ? sums : others);
            }
        }
    }
    if (sums > 0 && others == 0) {
        warnings_.push_back(
            fmt::format("{}: line {} holds the sums of the rows above, and is left out",
                        printable(file().name), line(last)));
        grid_.drop_last_row();
    } else if (last > 0 && is_total_label(cell(last, 0))) {
        refuse(last, fmt::format(
                         "{} looks like a row of totals; delete it, or rename it if it is a record",
                         in_quotes(cell(last, 0))));
    }
}

bool Table::ends_in_its_sum(Index column) const {
    const Index last = row_count() - 1;
    return std::ranges::any_of(std::array{'.', ','}, [&](char mark) {
        const auto value = [&](Index row) { return NumberText(cell(row, column)).value(mark); };
        double sum = 0;
        for (Index row = 0; row < last; ++row) {
            sum += value(row).value_or(0);
        }
        constexpr double rounded_in_print = 1e-4;
        return sum != 0 &&
               std::abs(value(last).value_or(0) - sum) <= rounded_in_print * std::abs(sum);
    });
}

std::vector<Index> Table::amount_columns() const {
    std::vector<Index> columns;
    for (Index column = 0; column < own_width_; ++column) {
        if (!names_rows(column) && !is_code_name(names_[column]) && is_numeric(column)) {
            columns.push_back(column);
        }
    }
    return columns;
}

void Table::doubt_given_mark(bool is_odd_one) {
    if (decimal_mark_ == 0 || file().unit != "line") {
        return;
    }
    const MarkEvidence shown = mark_evidence(grid_, first_row_, amount_columns());
    const bool unquoted_points =
        shown.doubtful && is_odd_one && delimiter() == ',' &&
        grid_.cell(shown.doubtful->first, shown.doubtful->second).find(',') == std::string::npos;
    const char own = unquoted_points ? '.' : shown.proven;
    if (own != 0 && own != decimal_mark_) {
        warnings_.push_back(fmt::format("{}: it has decimal {}s, so --decimal does not apply to it",
                                        printable(file().name), own == '.' ? "point" : "comma"));
        decimal_mark_ = own;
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

std::string Table::unique_title(Index column) const {
    const std::string& own = names_[column];
    const bool plain =
        !own.empty() && own == printable(own) && own.find_first_of("',") == std::string::npos;
    return plain && std::ranges::count(names_, own) == 1 ? own : std::to_string(column + 1);
}

std::string Table::title_list(std::span<const Index> columns, bool quoted) const {
    constexpr std::size_t most_shown = 8;
    std::string text;
    for (const Index column : columns.first(std::min(columns.size(), most_shown))) {
        text += text.empty() ? "" : ", ";
        text += quoted ? in_quotes(title(column)) : printable(title(column));
    }
    return columns.size() > most_shown
               ? fmt::format("{} and {} more", text, columns.size() - most_shown)
               : text;
}

std::optional<Index> Table::find(std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
        if (std::ranges::count(keys_, key) > 1) {
            refuse(-1, fmt::format("two columns are called {}; rename one, or choose by position",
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
    Index numbers = 0;
    Index words = 0;
    for (Index row = 0; row < row_count() && numbers < enough_rows; ++row) {
        if (!cell(row, column).empty()) {
            ++(looks_numeric(cell(row, column)) ? numbers : words);
        }
    }
    return numbers == enough_rows || (numbers > 0 && numbers >= words);
}

bool Table::is_blank(Index column) const {
    for (Index row = 0; row < std::min(row_count(), enough_rows); ++row) {
        if (!cell(row, column).empty()) {
            return false;
        }
    }
    return names_[column].empty();
}

bool Table::counts_rows(Index column) const {
    const std::int64_t first = cell(0, column) == "0" ? 0 : 1;
    for (Index row = 0; row < row_count(); ++row) {
        if (parse_integer(cell(row, column)) != first + row) {
            return false;
        }
    }
    return true;
}

bool Table::names_rows(Index column) const {
    const bool untitled = has_header_ && column == 0 && keys_[0].empty() && !is_blank(0);
    return untitled || is_id_name(names_[column]);
}

CellNumbers Table::cell_numbers(std::span<const Index> columns) const {
    return {grid_, first_row_, columns, decimal_mark_, [this] { return amount_columns(); }};
}

std::vector<double> Table::numbers(std::span<const Index> columns, std::string_view what,
                                   Sign sign) const {
    CellNumbers reader = cell_numbers(columns);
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
