#pragma once

#include "io/tables/text_file.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace circa::host {

/// Delimited text cut into rows of trimmed cells, with RFC 4180's quoting. Empty rows and
/// comments are left out. Nothing is known yet about headers, and rows may differ in width.
class Grid {
public:
    /// A `delimiter` of 0 is detected, and ' ' stands for any run of blanks.
    Grid(TextFile file, char delimiter);

    /// For records that are no delimited text: empty, until add_row() fills it.
    explicit Grid(TextFile empty) : file_(std::move(empty)), delimiter_(',') {}
    /// `line` is where the row came from; 0 stands for its own number.
    void add_row(std::span<const std::string> cells, std::int64_t line = 0);

    void drop_last_row() {
        starts_.pop_back();
        lines_.pop_back();
    }

    const TextFile& file() const { return file_; }
    char delimiter() const { return delimiter_; }

    /// The decimal mark that goes with the delimiter.
    char native_mark() const { return delimiter_ == ';' ? ',' : '.'; }

    /// The first line that starts like a remark, but was kept because it is a full row; or 0.
    std::int64_t first_kept_remark() const { return first_kept_remark_; }

    Index row_count() const { return size_of(lines_); }
    std::int64_t line(Index row) const { return lines_[row]; }
    Index width(Index row) const { return static_cast<Index>(starts_[row + 1] - starts_[row]); }

    /// Empty beyond the row's end.
    std::string_view cell(Index row, Index column) const {
        if (column >= width(row)) {
            return {};
        }
        const Cell& place = cells_[starts_[row] + column];
        return {file_.text.data() + place.start, place.length};
    }

    /// The width without the empty cells at the end.
    Index used_width(Index row) const;
    Index filled_cells(Index row) const;

    /// Those with a number, or with a place in any of its spellings.
    Index numeric_cells(Index row) const;

    /// The most common width among the first rows; of equals, the later row's.
    Index usual_width() const;

    [[noreturn]] void refuse(Index row, std::string_view cause) const {
        file_.refuse(row >= 0 ? line(row) : 0, cause);
    }

    [[noreturn]] void refuse_cell(Index row, Index column, std::string_view column_name,
                                  std::string_view cause) const;

private:
    struct Cell {
        std::uint32_t start;
        std::uint32_t length;
    };
    class Cutter;
    struct CutScore;

    /// For detection: cuts the start of a file, and forgives an open quote.
    struct Sample {};
    Grid(Sample /*tag*/, std::string_view text, char delimiter);
    static char detect_delimiter(std::string_view text);
    void drop_remarks(std::span<const Index> marked_rows);

    TextFile file_;
    char delimiter_;
    std::vector<Cell> cells_;
    std::vector<std::uint32_t> starts_{0};  ///< Of each row in `cells_`, and one past the last.
    std::vector<std::uint32_t> lines_;
    std::int64_t first_kept_remark_ = 0;
};

}  // namespace circa::host
