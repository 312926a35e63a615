/// The cells of one sheet, whatever the file's format.
#pragma once

#include <circa/basics.hpp>

#include <functional>
#include <string>
#include <vector>

namespace circa::workbook {

/// Both count from 0.
struct CellPlace {
    std::int64_t row = 0;
    std::int64_t column = 0;

    auto operator<=>(const CellPlace&) const = default;

    /// As a spreadsheet names it: "C2".
    std::string name() const;
};

/// It keeps only the filled cells. They cannot go to the host at once: an XLSX file lists its
/// merged cells last, and only the last row settles the table's width.
class Sheet {
public:
    /// A text that any number of cells may show.
    struct Text {
        std::uint32_t start = 0;
        std::uint32_t length = 0;
    };

    Text keep(std::string_view text);

    /// Cells come in reading order. An empty text sets nothing.
    void set(CellPlace place, Text text);

    /// Gives the row's cells to that many rows after it too. It must be the last one so far.
    void repeat_row(std::int64_t row, std::int64_t copies);

    void merge(CellPlace first, CellPlace last);
    void hide_rows(std::int64_t first, std::int64_t count);
    void warn(std::string text) { warnings_.push_back(std::move(text)); }

    /// After the last cell. Refuses a table that would be beyond the limits.
    void finish();

    /// Visits each row that has a cell of its own, with its number from 1. All have one width, and
    /// a merged range shows its value in each column that has a cell of its own.
    void for_each_row(
        const std::function<void(const std::vector<std::string>&, Index)>& visit) const;

    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    struct Cell {
        Index row = 0;
        Index column = 0;
        Text text;
    };
    struct Range {
        CellPlace first;
        CellPlace last;
        Text text{};
    };

    std::string_view view(Text text) const { return {&pool_[text.start], text.length}; }
    void count_bytes(std::int64_t cells, std::int64_t bytes_each);
    void settle_ranges();
    void warn_of_hidden_rows();

    std::string pool_;
    std::vector<Cell> cells_;
    std::vector<Range> ranges_;
    std::vector<std::pair<std::int64_t, std::int64_t>> hidden_;  ///< First row, and one past last.
    std::vector<Index> rows_;                                    ///< Those that have a cell.
    std::vector<bool> columns_;                                  ///< Whether each has one.
    std::int64_t bytes_ = 0;  ///< That the table would have as CSV.
    std::vector<std::string> warnings_;
};

struct SheetName {
    std::string name;
    bool hidden = false;
};

/// The sheet that the user wants, by its name or its position from 1; or else the only one that
/// shows data. `has_data` may be slow, and is asked only if it must be.
std::size_t choose_sheet(const std::vector<SheetName>& sheets, const std::string& wanted,
                         const std::function<bool(std::size_t)>& has_data);

[[noreturn]] void refuse_formula(CellPlace place);

}  // namespace circa::workbook
