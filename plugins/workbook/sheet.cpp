#include "workbook/sheet.hpp"

#include "workbook/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <span>
#include <utility>

namespace circa::workbook {
namespace {

void require_within_limits(CellPlace place) {
    if (place.row >= limits::rows || place.column >= limits::columns) {
        throw Refusal(fmt::format("the cell {} is beyond the limit of {} rows and {} columns",
                                  place.name(), limits::rows, limits::columns));
    }
}

[[noreturn]] void refuse_table_size() {
    throw Refusal(
        fmt::format("its table is larger than the limit of {} GiB; a stray cell far from "
                    "the others can cause that",
                    limits::bytes >> 30U));
}

bool equal_but_for_case(std::string_view one, std::string_view other) {
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    return std::ranges::equal(one, other, {}, lower, lower);
}

}  // namespace

std::string CellPlace::name() const {
    constexpr int letters = 26;
    std::string text;
    for (std::int64_t rest = column; rest >= 0; rest = rest / letters - 1) {
        text.insert(text.begin(), static_cast<char>('A' + rest % letters));
    }
    return text + std::to_string(row + 1);
}

Sheet::Text Sheet::keep(std::string_view text) {
    if (std::ssize(pool_) + std::ssize(text) > limits::bytes) {
        refuse_table_size();
    }
    pool_ += text;
    return {static_cast<std::uint32_t>(pool_.size() - text.size()),
            static_cast<std::uint32_t>(text.size())};
}

void Sheet::count_bytes(std::int64_t cells, std::int64_t bytes_each) {
    if (bytes_each > 0 && cells > (limits::bytes - bytes_) / bytes_each) {
        refuse_table_size();
    }
    bytes_ += cells * bytes_each;
}

void Sheet::set(CellPlace place, Text text) {
    if (text.length == 0) {
        return;
    }
    require_within_limits(place);
    if (!cells_.empty() && place <= CellPlace{cells_.back().row, cells_.back().column}) {
        throw Refusal(fmt::format("it is damaged: the cell {} is out of order", place.name()));
    }
    count_bytes(1, text.length);
    cells_.push_back({static_cast<Index>(place.row), static_cast<Index>(place.column), text});
    if (rows_.empty() || rows_.back() != place.row) {
        rows_.push_back(cells_.back().row);
    }
    columns_.resize(std::max<std::size_t>(columns_.size(), place.column + 1));
    columns_[place.column] = true;
}

void Sheet::repeat_row(std::int64_t row, std::int64_t copies) {
    // A few bytes can ask for this, and each cell costs far more memory than its text.
    constexpr std::int64_t most_cells = limits::bytes / sizeof(Cell);
    const std::vector<Cell> own(std::ranges::lower_bound(cells_, row, {}, &Cell::row),
                                cells_.end());
    if (own.empty()) {
        return;
    }
    require_within_limits({row + copies, 0});
    if (std::ssize(cells_) + copies * std::ssize(own) > most_cells) {
        refuse_table_size();
    }
    for (std::int64_t copy = row + 1; copy <= row + copies; ++copy) {
        for (const Cell& cell : own) {
            set({copy, cell.column}, cell.text);
        }
    }
}

void Sheet::merge(CellPlace first, CellPlace last) {
    if (first.row <= last.row && first.column <= last.column && first != last) {
        ranges_.push_back({first, last});
    }
}

void Sheet::hide_rows(std::int64_t first, std::int64_t count) {
    hidden_.emplace_back(first, first + count);
}

void Sheet::finish() {
    count_bytes(std::ssize(rows_), std::ssize(columns_));
    settle_ranges();
    warn_of_hidden_rows();
}

/// Gives each range its value, and drops those that must not be filled.
void Sheet::settle_ranges() {
    std::ranges::sort(ranges_, {}, &Range::first);
    std::vector<Range> filled;
    bool warned = false;
    for (Range range : ranges_) {
        const auto row = std::ranges::equal_range(cells_, range.first.row, {}, &Cell::row);
        const auto cell = std::ranges::lower_bound(row, range.first.column, {}, &Cell::column);
        // A title across the table would pass for a header if it stood in every column.
        const bool is_title = row.size() == 1 && range.first.column < range.last.column;
        if (cell == row.end() || cell->column != range.first.column || is_title) {
            continue;
        }
        range.text = cell->text;
        range.last.column = std::min<std::int64_t>(range.last.column, std::ssize(columns_) - 1);
        const auto rows = std::ranges::upper_bound(rows_, range.last.row) -
                          std::ranges::lower_bound(rows_, range.first.row);
        count_bytes(rows * (range.last.column - range.first.column + 1), range.text.length);
        const bool is_number =
            view(range.text).find_first_not_of("0123456789.-") == std::string_view::npos;
        if (is_number && rows > 1 && !std::exchange(warned, true)) {
            warn(fmt::format(
                "the merged cells {}:{} hold {:.20}, which counts in full for each of their rows",
                range.first.name(), range.last.name(), view(range.text)));
        }
        filled.push_back(range);
    }
    ranges_ = std::move(filled);
}

void Sheet::warn_of_hidden_rows() {
    std::int64_t count = 0;
    Index first = 0;
    for (const auto& [from, to] : hidden_) {
        const std::span own(std::ranges::lower_bound(rows_, from),
                            std::ranges::lower_bound(rows_, to));
        first = count == 0 && !own.empty() ? own.front() : first;
        count += std::ssize(own);
    }
    if (count == 1) {
        warn(fmt::format(
            "row {} is hidden or filtered out, but is read too; delete it to leave it out",
            first + 1));
    } else if (count > 1) {
        warn(
            fmt::format("{} rows are hidden or filtered out, from row {} on, but are read too; "
                        "copy the visible rows to a new sheet to leave them out",
                        count, first + 1));
    }
}

void Sheet::for_each_row(
    const std::function<void(const std::vector<std::string>&, Index)>& visit) const {
    std::vector<std::string> texts(columns_.size());
    std::vector<Range> active;
    auto range = ranges_.begin();
    auto cell = cells_.begin();
    for (const Index row : rows_) {
        std::ranges::for_each(texts, [](std::string& text) { text.clear(); });
        for (; cell != cells_.end() && cell->row == row; ++cell) {
            texts[cell->column] = view(cell->text);
        }
        for (; range != ranges_.end() && range->first.row <= row; ++range) {
            active.push_back(*range);
        }
        std::erase_if(active, [&](const Range& each) { return each.last.row < row; });
        for (const auto& [first, last, text] : active) {
            for (std::int64_t column = first.column; column <= last.column; ++column) {
                texts[column] = columns_[column] ? view(text) : "";
            }
        }
        visit(texts, row + 1);
    }
}

std::size_t choose_sheet(const std::vector<SheetName>& sheets, const std::string& wanted,
                         const std::function<bool(std::size_t)>& has_data) {
    for (const bool by_name : {true, false}) {
        for (std::size_t i = 0; i < sheets.size() && !wanted.empty(); ++i) {
            if (equal_but_for_case(by_name ? sheets[i].name : std::to_string(i + 1), wanted)) {
                return i;
            }
        }
    }
    if (sheets.size() == 1 && wanted.empty()) {
        return 0;
    }
    std::vector<std::size_t> filled;
    std::string names;
    for (std::size_t i = 0; i < sheets.size(); ++i) {
        if (has_data(i)) {
            filled.push_back(i);
            names += fmt::format("{}\"{}\"", names.empty() ? "" : ", ", sheets[i].name);
        }
    }
    if (filled.empty()) {
        throw Refusal("it holds no data");
    }
    if (filled.size() > 1) {
        std::erase_if(filled, [&](std::size_t i) { return sheets[i].hidden; });
    }
    if (filled.size() == 1 && wanted.empty()) {
        return filled[0];
    }
    throw Refusal(fmt::format(
        "{}; choose among {} with --sheet NAME",
        wanted.empty() ? "it has several sheets" : "it has no sheet \"" + wanted + '"', names));
}

void refuse_formula(CellPlace place) {
    throw Refusal(
        fmt::format("the cell {} has a formula whose value was never computed; open the file in a "
                    "spreadsheet, recalculate it, and save it",
                    place.name()));
}

}  // namespace circa::workbook
