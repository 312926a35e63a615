#include "io/tables/header.hpp"

#include "core/text/strings.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/number_text.hpp"

#include <fmt/format.h>

#include <map>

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
            key == "capacity" || key == "client" || key == "facility") {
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

/// pandas writes ",demand" above an index and one column.
bool is_series_header(const Grid& grid, Index row) {
    return grid.width(row) == 2 && grid.cell(row, 0).empty();
}

std::vector<std::string> header_names(const Grid& grid, Index row, Index width) {
    std::vector<std::string> names;
    names.reserve(grid.width(row));
    for (Index column = 0; column < grid.width(row); ++column) {
        names.emplace_back(grid.cell(row, column));
    }
    if (names[0] == "#" && size_of(names) == width + 1) {
        names.erase(names.begin());  // numpy writes "# x y".
    } else if (names[0].starts_with('#')) {
        names[0] = trim(std::string_view(names[0]).substr(1));
    }
    if (size_of(names) + 1 == width && row + 1 < grid.row_count()) {
        // Either the records end in a delimiter, or R left its row names without a title.
        const bool trailing = grid.used_width(row + 1) < width;
        const std::string_view first = grid.cell(row + 1, 0);
        if (trailing || first == "1" || !looks_numeric(first)) {
            names.insert(trailing ? names.end() : names.begin(), "");
        }
    }
    return names;
}

/// A row like ",m,m,(t)" below the header: no id and no number, only short words or dashes.
bool is_units_row(const Grid& grid, Index row) {
    constexpr std::size_t longest_unit = 7;
    const auto in_brackets = [](std::string_view cell) {
        return cell.starts_with('(') || cell.starts_with('[');
    };
    const std::string first = lower_case(grid.cell(row, 0));
    bool fits = grid.numeric_cells(row) == 0 && grid.numeric_cells(row + 1) > 0 &&
                (first.empty() || first == "-" || first.starts_with("unit") || in_brackets(first) ||
                 looks_numeric(grid.cell(row + 1, 0)));
    for (Index column = 0; column < grid.width(row) && fits; ++column) {
        const std::string_view cell = grid.cell(row, column);
        fits = cell.size() < 2 || in_brackets(cell) ||
               (cell.size() <= longest_unit && !looks_missing(cell));
    }
    return fits;
}

/// For each column, the title above it. One that stands over several columns is repeated if its
/// cells were merged, and is followed by blanks in a CSV file.
std::vector<std::string_view> spread_titles(const Grid& grid, Index upper, Index width) {
    std::vector<std::string_view> titles(width);
    for (Index column = 0; column < width; ++column) {
        const bool continues =
            column > 0 && grid.cell(upper, column).empty() && !grid.cell(upper + 1, column).empty();
        titles[column] = continues ? titles[column - 1] : grid.cell(upper, column);
    }
    return titles;
}

/// The names from a header of two rows, such as "Location" above "Latitude" and "Longitude".
/// Nothing if the rows are a title and a header, or a header and a record. `upper_suffices` says
/// that the upper row would otherwise be taken for the whole header.
std::optional<std::vector<std::string>> joined_header(const Grid& grid, Index upper,
                                                      bool upper_suffices) {
    const Index lower = upper + 1;
    const Index record = upper + 2;
    const Index width = std::max(grid.usual_width(), grid.used_width(record));
    const std::vector<std::string_view> titles = spread_titles(grid, upper, width);
    std::map<std::string_view, Index> title_counts;
    std::map<std::string_view, Index> part_counts;
    for (Index column = 0; column < width; ++column) {
        ++title_counts[titles[column]];
        ++part_counts[grid.cell(lower, column)];
    }
    std::vector<std::string> names;
    bool needs_upper = false;
    bool needs_lower = false;
    for (Index column = 0; column < width; ++column) {
        const std::string_view title = titles[column];
        const std::string_view part = grid.cell(lower, column);
        const bool is_group = title.empty() || title_counts[title] > 1;
        if (part.empty() || part == title) {
            names.emplace_back(title);
            needs_upper = needs_upper || !title.empty();
            continue;
        }
        if (looks_numeric(part) && (title.empty() || !is_group)) {
            return std::nullopt;
        }
        const bool is_telling = is_group && part_counts[part] == 1 && !looks_numeric(part);
        names.push_back(is_telling ? std::string(part)
                                   : std::string(trim(fmt::format("{} {}", title, part))));
        needs_upper = needs_upper || (is_group && (upper_suffices || !is_telling) && column > 0);
        needs_lower = needs_lower || (looks_numeric(grid.cell(record, column)) &&
                                      !looks_missing(part) && (is_group || !looks_infinite(part)));
    }
    const bool only_units = size_of(title_counts) == width && is_units_row(grid, lower);
    // A record has an id of its own, where a header's first cell is blank or merged.
    const bool has_own_id = !titles[0].empty() && title_counts[titles[0]] == 1 &&
                            names[0] != titles[0] && size_of(title_counts) == width;
    return needs_upper && needs_lower && !only_units && !has_own_id ? std::optional(names)
                                                                    : std::nullopt;
}

}  // namespace

/// The header is a row above the first full record that has words in all its cells. Rows above
/// it are titles. Any other row that holds a number is a record, however broken.
Header find_header(const Grid& grid) {
    const Index record = first_full_record(grid);
    const Index width = grid.usual_width();
    const Index filled = record < grid.row_count() ? grid.filled_cells(record) : width;
    std::optional<Index> header;
    for (Index row = 0; row < record; ++row) {
        const Index names = size_of(header_names(grid, row, width));
        const bool wordy = grid.numeric_cells(row) == 0 || has_usual_name(grid, row) ||
                           is_numbered_header(grid, row);
        const bool wide = grid.filled_cells(row) >= std::max(filled - 1, std::min(filled, 2)) ||
                          (grid.filled_cells(row) > 1 && has_usual_name(grid, row)) ||
                          (row + 1 == record && is_series_header(grid, row));
        const bool better =
            !header || (has_usual_name(grid, row) && !has_usual_name(grid, *header));
        const bool remark = is_comment(grid, row) && !has_usual_name(grid, row) && row + 1 < record;
        if (wordy && wide && better && !remark && (names == width || has_usual_name(grid, row))) {
            header = row;
        }
    }
    if (const Index upper = record - 2;
        upper >= 0 && record < grid.row_count() && grid.numeric_cells(record) > 0 &&
        grid.delimiter() != ' ' && header.value_or(upper) >= upper && !is_comment(grid, upper) &&
        grid.filled_cells(upper) > 1 && grid.numeric_cells(upper) == 0) {
        if (auto names = joined_header(grid, upper, header != upper + 1)) {
            return {true, record, std::move(*names)};
        }
    }
    if (header) {
        const bool units = *header + 2 < grid.row_count() && is_units_row(grid, *header + 1);
        return {true, *header + (units ? 2 : 1), header_names(grid, *header, width), units};
    }
    Index first_row = 0;
    while (first_row < record &&
           (grid.numeric_cells(first_row) == 0 || is_comment(grid, first_row))) {
        ++first_row;
    }
    return {false, first_row, std::vector<std::string>(width)};
}

}  // namespace circa::host
