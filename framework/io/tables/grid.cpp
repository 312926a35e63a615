#include "io/tables/grid.hpp"

#include "core/text/strings.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/limits.hpp"
#include "io/tables/number_text.hpp"
#include "io/tables/place_text.hpp"
#include "io/text/escape.hpp"

#include <fmt/format.h>

#include <map>

namespace circa::host {
namespace {

constexpr Index sample_rows = 100;

[[noreturn]] void refuse_row_count(const TextFile& file, std::int64_t line) {
    file.refuse(line, fmt::format("more than the limit of {} rows", limits::points));
}

/// Two bare numbers in a cell do not count: they are what a wrong delimiter leaves.
bool holds_value(std::string_view cell) {
    constexpr char end_of_degree_sign = '\xb0';
    const bool bracketed = cell.starts_with('(') || cell.starts_with('[');
    return looks_numeric(cell) || (looks_like_wkt(cell) && cell.ends_with(')')) ||
           (bracketed && parse_place(cell)) ||
           (cell.find(end_of_degree_sign) != std::string_view::npos &&
            (parse_angle(cell) || parse_place(cell)));
}

/// Before any memory is taken for cells.
void check_lines(const TextFile& file) {
    std::int64_t rows = 0;
    for (std::size_t start = 0, line = 1; start < file.text.size(); ++line) {
        const std::size_t end = std::min(file.text.find('\n', start), file.text.size());
        if (end - start > limits::line_bytes) {
            file.refuse(static_cast<std::int64_t>(line),
                        fmt::format("this line is longer than the limit of {} MiB",
                                    limits::line_bytes >> 20U));
        }
        if (end > start && ++rows > limits::points + 1) {
            refuse_row_count(file, static_cast<std::int64_t>(line));
        }
        start = end + 1;
    }
}

}  // namespace

/// Cuts a grid's text into its cells. Quoted cells are unescaped where they stand.
class Grid::Cutter {
public:
    Cutter(Grid& grid, bool sample)
        : grid_(&grid),
          text_(&grid.file_.text),
          sample_(sample),
          has_guards_(text_->find('\'') != std::string::npos),
          line_(grid.file_.first_line) {}

    void cut() {
        std::vector<Index> marked_rows;
        while (at_ < text_->size() && !(sample_ && grid_->row_count() == sample_rows)) {
            const Index row = grid_->row_count();
            marked_ = at_remark();
            cut_row();
            if (marked_ && grid_->row_count() > row) {
                marked_rows.push_back(row);
            }
            ++at_;
            ++line_;
        }
        grid_->drop_remarks(marked_rows);
    }

private:
    /// The string's own NUL stands for the end.
    char here() const { return (*text_)[at_]; }
    bool at_line_end() const { return here() == '\n' || here() == '\0'; }

    bool at_delimiter() const {
        return here() == grid_->delimiter_ || (grid_->delimiter_ == ' ' && here() == '\t');
    }

    void skip_blanks() {
        while (here() == ' ' || (here() == '\t' && grid_->delimiter_ != '\t')) {
            ++at_;
        }
    }

    /// "# text" below the first row. Above it the line may be a header, and "#7" may be an id.
    bool at_remark() const {
        const std::string_view rest = std::string_view(*text_).substr(at_);
        return data_seen_ &&
               (rest.starts_with("# ") || rest.starts_with("#\n") || rest.starts_with("% "));
    }

    void cut_row() {
        const std::uint32_t first_line = line_;
        std::vector<Cell>& cells = grid_->cells_;
        const std::size_t first_cell = cells.size();
        bool filled = false;
        while (true) {
            skip_blanks();
            if (grid_->delimiter_ == ' ' && at_line_end()) {
                break;
            }
            cells.push_back(here() == '"' ? quoted_cell() : plain_cell());
            filled = filled || cells.back().length > 0;
            if (cells.size() - first_cell > limits::columns) {
                if (sample_ || marked_) {
                    at_ = std::min(text_->find('\n', at_), text_->size());
                    break;
                }
                grid_->file_.refuse(
                    line_, fmt::format("more than the limit of {} columns", limits::columns));
            }
            if (at_line_end()) {
                break;
            }
            ++at_;
        }
        if (!filled) {
            cells.resize(first_cell);
            return;
        }
        grid_->starts_.push_back(static_cast<std::uint32_t>(cells.size()));
        grid_->lines_.push_back(first_line);
        data_seen_ = data_seen_ || !grid_->cell(grid_->row_count() - 1, 0).starts_with('#');
    }

    Cell trimmed(std::size_t start, std::size_t end) {
        std::string_view cell = trim({text_->data() + start, end - start});
        if (has_guards_ && cell.find('\'') != std::string_view::npos) {
            const std::string bare = without_formula_guards(cell);
            cell = {text_->data() + start, bare.copy(text_->data() + start, bare.size())};
        }
        return {static_cast<std::uint32_t>(cell.data() - text_->data()),
                static_cast<std::uint32_t>(cell.size())};
    }

    Cell plain_cell() {
        const std::size_t start = at_;
        while (!at_delimiter() && !at_line_end()) {
            ++at_;
        }
        return trimmed(start, at_);
    }

    Cell quoted_cell() {
        const std::uint32_t first_line = line_;
        const std::size_t start = at_++;
        std::size_t end = start;
        for (; marked_ ? !at_line_end() : here() != '\0'; ++at_) {
            if (here() == '"' && (*text_)[++at_] != '"') {
                for (; !at_delimiter() && !at_line_end(); ++at_) {
                    (*text_)[end++] = here();  // As spreadsheets do with text after the quote.
                }
                return trimmed(start, end);
            }
            // A sheet's row is one, however many lines its cells have.
            line_ += here() == '\n' && grid_->file_.unit == "line" ? 1 : 0;
            (*text_)[end++] = here();
        }
        if (!sample_ && !marked_) {
            grid_->file_.refuse(first_line, "a quote opens here and never closes");
        }
        return trimmed(start, end);
    }

    Grid* grid_;
    std::string* text_;
    bool sample_;
    bool has_guards_;
    bool marked_ = false;  ///< The line starts like a remark, whose quotes need not close.
    bool data_seen_ = false;
    std::size_t at_ = 0;
    std::uint32_t line_;
};

Grid::Grid(TextFile file, char delimiter) : file_(std::move(file)), delimiter_(delimiter) {
    check_lines(file_);
    delimiter_ = file_.delimiter != 0 ? file_.delimiter : delimiter;
    delimiter_ = delimiter_ != 0 ? delimiter_ : detect_delimiter(file_.text);
    Cutter(*this, false).cut();
    if (row_count() == 0) {
        file_.refuse(0, "it holds no data");
    }
}

/// A marked row is a record, like "# 12 High St,0,100", if it is as wide as the last unmarked row
/// and has no word where that has a number.
void Grid::drop_remarks(std::span<const Index> marked_rows) {
    if (marked_rows.empty()) {
        return;
    }
    Index model = row_count() - 1;
    while (std::ranges::binary_search(marked_rows, model)) {
        --model;  // The first row is never marked.
    }
    const auto is_record = [&](Index row) {
        for (Index column = 0; column < width(row); ++column) {
            if (holds_value(cell(model, column)) && !holds_value(cell(row, column)) &&
                !looks_missing(cell(row, column))) {
                return false;
            }
        }
        return width(row) == width(model) && numeric_cells(row) > 0;
    };
    std::vector<Cell> cells;
    std::vector<std::uint32_t> starts{0};
    std::vector<std::uint32_t> lines;
    for (Index row = 0; row < row_count(); ++row) {
        if (std::ranges::binary_search(marked_rows, row)) {
            if (!is_record(row)) {
                continue;
            }
            first_kept_remark_ = first_kept_remark_ != 0 ? first_kept_remark_ : line(row);
        }
        cells.insert(cells.end(), cells_.begin() + starts_[row], cells_.begin() + starts_[row + 1]);
        starts.push_back(static_cast<std::uint32_t>(cells.size()));
        lines.push_back(lines_[row]);
    }
    cells_ = std::move(cells);
    starts_ = std::move(starts);
    lines_ = std::move(lines);
}

void Grid::refuse_cell(Index row, Index column, std::string_view column_name,
                       std::string_view cause) const {
    const std::string name = column_name.empty() ? "" : " (" + printable(column_name) + ")";
    throw Refusal(fmt::format("{}, {} {}, column {}{}: {}", printable(file_.name), file_.unit,
                              line(row), column + 1, name, cause));
}

void Grid::add_row(std::span<const std::string> cells, std::int64_t line) {
    if (row_count() == limits::points) {
        refuse_row_count(file_, row_count() + 1);
    }
    for (const std::string& given : cells) {
        const std::string_view cell = trim(given);
        cells_.push_back({static_cast<std::uint32_t>(file_.text.size()),
                          static_cast<std::uint32_t>(cell.size())});
        file_.text += cell;
    }
    starts_.push_back(static_cast<std::uint32_t>(cells_.size()));
    lines_.push_back(static_cast<std::uint32_t>(line != 0 ? line : row_count() + 1));
}

Grid::Grid(Sample /*tag*/, std::string_view text, char delimiter)
    : file_{"", std::string(text)}, delimiter_(delimiter) {
    Cutter(*this, true).cut();
}

/// What a sample of a file looks like when it is cut at one delimiter.
struct Grid::CutScore {
    Index rows = 0;     ///< Those of the usual width, if that is above 1.
    Index numbers = 0;  ///< In those rows.
    Index words = 0;    ///< Among those numbers.
    Index all_numbers = 0;
    bool is_even = false;  ///< Every row has that width.

    explicit CutScore(const Grid& grid) {
        const Index width = grid.usual_width();
        for (Index row = 0; row < grid.row_count(); ++row) {
            const Index count = grid.numeric_cells(row);
            all_numbers += count;
            if (grid.width(row) == width && width > 1) {
                ++rows;
                numbers += count;
                words += count > 0 ? width - count : 0;
            }
        }
        is_even = rows > 1 && rows == grid.row_count();
    }
};

/// The delimiter that yields the most numbers in rows of one width. Names and decimal commas
/// contain blanks and commas too, so those two win only by a clear lead.
char Grid::detect_delimiter(std::string_view text) {
    constexpr std::size_t sample_bytes = 1U << 16U;
    text = text.substr(0, text.find('\n', sample_bytes));
    const std::string_view first_line = text.substr(0, text.find('\n'));
    const std::string_view last_line = trim(text).substr(trim(text).find_last_of('\n') + 1);
    if (looks_like_wkt(last_line) && last_line.ends_with(')')) {
        return ',';  // One column, whose blanks and semicolon part nothing.
    }
    char best = ',';
    bool best_is_even = false;
    std::tuple<double, Index, Index> best_score{0, 0, 0};
    for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
        if (text.find(delimiter) == std::string_view::npos) {
            continue;
        }
        const CutScore cut(Grid(Sample{}, text, delimiter));
        // A row of another width is a title or a mistake; a word among numbers is a hint of a
        // wrong cut.
        const double penalty = delimiter == ' ' && std::get<0>(best_score) > 0 ? 1 : 0.01;
        const std::tuple score{std::max(0.0, cut.numbers - penalty * cut.words), cut.rows,
                               cut.all_numbers};
        const bool blanks_in_cells =
            delimiter == ' ' && !cut.is_even && (best_is_even || is_id_name(first_line));
        if (score > best_score && !blanks_in_cells) {
            best = delimiter;
            best_score = score;
            best_is_even = cut.is_even;
        }
    }
    return best;
}

Index Grid::used_width(Index row) const {
    Index used = width(row);
    while (used > 0 && cell(row, used - 1).empty()) {
        --used;
    }
    return used;
}

Index Grid::filled_cells(Index row) const {
    Index count = 0;
    for (Index column = 0; column < width(row); ++column) {
        count += cell(row, column).empty() ? 0 : 1;
    }
    return count;
}

Index Grid::numeric_cells(Index row) const {
    Index count = 0;
    for (Index column = 0; column < width(row); ++column) {
        count += holds_value(cell(row, column)) ? 1 : 0;
    }
    return count;
}

Index Grid::usual_width() const {
    std::map<Index, Index> rows_by_width;
    Index usual = 0;
    for (Index row = 0; row < std::min(row_count(), sample_rows); ++row) {
        const Index rows = ++rows_by_width[width(row)];
        usual = rows >= rows_by_width[usual] ? width(row) : usual;
    }
    return usual;
}

}  // namespace circa::host
