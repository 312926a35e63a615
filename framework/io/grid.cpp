#include "io/grid.hpp"

#include "io/limits.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

#include <map>

namespace circa::host {
namespace {

constexpr Index sample_rows = 100;

[[noreturn]] void refuse_row_count(const TextFile& file, std::int64_t line) {
    file.refuse(line, fmt::format("more than the limit of {} rows", limits::points));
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
    Cutter(Grid& grid, bool sample) : grid_(&grid), text_(&grid.file_.text), sample_(sample) {}

    void cut() {
        while (at_ < text_->size() && !(sample_ && grid_->row_count() == sample_rows)) {
            if (at_comment()) {
                at_ = std::min(text_->find('\n', at_), text_->size());
            } else {
                cut_row();
            }
            ++at_;
            ++line_;
        }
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
    bool at_comment() const {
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
                if (sample_) {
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

    Cell trimmed(std::size_t start, std::size_t end) const {
        const std::string_view cell = trim({text_->data() + start, end - start});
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
        for (; here() != '\0'; ++at_) {
            if (here() == '"' && (*text_)[++at_] != '"') {
                for (; !at_delimiter() && !at_line_end(); ++at_) {
                    (*text_)[end++] = here();  // As spreadsheets do with text after the quote.
                }
                return trimmed(start, end);
            }
            line_ += here() == '\n' ? 1 : 0;
            (*text_)[end++] = here();
        }
        if (!sample_) {
            grid_->file_.refuse(first_line, "a quote opens here and never closes");
        }
        return trimmed(start, end);
    }

    Grid* grid_;
    std::string* text_;
    bool sample_;
    bool data_seen_ = false;
    std::size_t at_ = 0;
    std::uint32_t line_ = 1;
};

Grid::Grid(TextFile file, char delimiter) : file_(std::move(file)), delimiter_(delimiter) {
    check_lines(file_);
    delimiter_ = delimiter != 0 ? delimiter : detect_delimiter(file_.text);
    Cutter(*this, false).cut();
    if (row_count() == 0) {
        file_.refuse(0, "it holds no data");
    }
}

void Grid::add_row(std::span<const std::string> cells) {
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
    lines_.push_back(row_count() + 1);
}

Grid::Grid(Sample /*tag*/, std::string_view text, char delimiter)
    : file_{"", std::string(text)}, delimiter_(delimiter) {
    Cutter(*this, true).cut();
}

/// The delimiter that yields the most numbers in rows of one width. Names and decimal commas
/// contain blanks and commas too, so those two win only by a clear lead.
char Grid::detect_delimiter(std::string_view text) {
    constexpr std::size_t sample_bytes = 1U << 16U;
    text = text.substr(0, text.find('\n', sample_bytes));
    char best = ',';
    std::pair<double, Index> best_score{0, 0};
    for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
        if (text.find(delimiter) == std::string_view::npos) {
            continue;
        }
        const Grid grid(Sample{}, text, delimiter);
        const Index width = grid.usual_width();
        Index rows = 0;
        double numbers = 0;
        Index words = 0;
        for (Index row = 0; row < grid.row_count() && width > 1; ++row) {
            if (grid.width(row) == width) {
                ++rows;
                numbers += grid.numeric_cells(row);
                words += grid.numeric_cells(row) > 0 ? width - grid.numeric_cells(row) : 0;
            }
        }
        // A row of another width is a title or a mistake; a word among numbers is a hint of a
        // wrong cut.
        const double penalty = delimiter == ' ' && best_score.first > 0 ? 1 : 0.01;
        const std::pair score{std::max(0.0, numbers - penalty * words), rows};
        if (score > best_score) {
            best = delimiter;
            best_score = score;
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
        count += looks_numeric(cell(row, column)) ? 1 : 0;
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

bool looks_numeric(std::string_view cell) {
    if (parse_real(cell)) {
        return true;
    }
    if (cell.starts_with("\u2212")) {
        cell.remove_prefix(std::string_view("\u2212").size());
    }
    if (cell.empty() || cell.back() == ',') {
        return false;
    }
    // Between marks stand groups of three digits, except before the first and after the last.
    std::string digits;
    std::size_t last_mark = std::string_view::npos;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        if (cell[i] != ',' && cell[i] != '.') {
            digits += cell[i];
        } else if (last_mark != std::string_view::npos && i - last_mark != 4) {
            return false;
        } else {
            last_mark = i;
        }
    }
    return parse_real(digits).has_value();
}

}  // namespace circa::host
