#pragma once

#include "io/tables/cell_numbers.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/read_options.hpp"

#include <initializer_list>

namespace circa::host {

/// A grid with records below an optional title and an optional header. Rows count from the first
/// record.
class Table {
public:
    Table(TextFile file, const ReadOptions& options);

    /// For a grid that holds only records, with decimal points. `crs` names the system of its
    /// coordinates; for degrees of WGS 84 it may be empty.
    Table(Grid records, std::vector<std::string> names, std::string crs = "");

    /// For a grid whose header the caller has found. Without one, the names are empty.
    Table(Grid grid, Index first_row, std::vector<std::string> names, char decimal_mark);

    const TextFile& file() const { return grid_.file(); }
    Index row_count() const { return grid_.row_count() - first_row_; }
    Index width() const { return size_of(names_); }

    /// Without the columns that circa's own CSV output has added.
    Index own_width() const { return own_width_; }

    bool has_header() const { return has_header_; }
    const std::string& crs() const { return crs_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    void add_warning(std::string text) { warnings_.push_back(std::move(text)); }
    std::int64_t line(Index row) const { return grid_.line(first_row_ + row); }
    std::string_view cell(Index row, Index column) const {
        return grid_.cell(first_row_ + row, column);
    }

    char delimiter() const { return grid_.delimiter(); }

    /// Whether the first rows have a number with a decimal point, and none with a decimal comma.
    bool shows_decimal_points() const;

    /// Sets aside a --decimal that cannot be meant for this file, and warns. `is_odd_one` says that
    /// another file of the same input has another delimiter.
    void doubt_given_mark(bool is_odd_one);

    const std::vector<std::string>& names() const { return names_; }
    const std::string& name(Index column) const { return names_[column]; }

    /// The header's text, or the position from 1 where there is none.
    std::string title(Index column) const;

    /// A title that column_called() finds, and that is safe to print.
    std::string unique_title(Index column) const;

    /// The first few titles, with commas between.
    std::string title_list(std::span<const Index> columns, bool quoted) const;

    const std::string& key(Index column) const { return keys_[column]; }
    const std::vector<std::string>& keys() const { return keys_; }

    /// The column with the first of these keys that occurs. Refuses a key that occurs twice.
    std::optional<Index> find(std::initializer_list<std::string_view> keys) const;

    /// The column that the user means by a name or a position from 1.
    Index column_called(const std::string& name) const;

    /// Whether at least half of the filled cells are numbers, so that one bad cell is an error
    /// and never turns coordinates into labels.
    bool is_numeric(Index column) const;

    /// Whether it has neither a name nor content, as a delimiter at the end of each line leaves it.
    bool is_blank(Index column) const;

    /// Whether it runs from 0 or 1 up.
    bool counts_rows(Index column) const;

    /// Whether its name says that it has the ids, or it is a saved data frame's untitled index.
    bool names_rows(Index column) const;

    /// A reader for these columns, whose decimal mark the whole file settles.
    CellNumbers cell_numbers(std::span<const Index> columns) const;

    double number(CellNumbers& reader, Index row, Index column, std::string_view what,
                  Sign sign) const {
        return reader.read(first_row_ + row, column, what, sign, names_[column]);
    }

    double number_or_infinity(CellNumbers& reader, Index row, Index column,
                              std::string_view what) const {
        return reader.read_or_infinity(first_row_ + row, column, what, names_[column]);
    }

    /// The given columns, row by row. `what` is like "a coordinate".
    std::vector<double> numbers(std::span<const Index> columns, std::string_view what,
                                Sign sign) const;

    [[noreturn]] void refuse(Index row, std::string_view cause) const {
        grid_.refuse(first_row_ + row, cause);
    }

    [[noreturn]] void refuse_cell(Index row, Index column, std::string_view cause) const {
        grid_.refuse_cell(first_row_ + row, column, names_[column], cause);
    }

private:
    void index_names();
    void check_widths() const;
    void drop_total_row();
    bool ends_in_its_sum(Index column) const;
    std::vector<Index> amount_columns() const;

    Grid grid_;
    char decimal_mark_;
    Index first_row_ = 0;
    bool has_header_ = false;
    std::vector<std::string> names_;
    std::vector<std::string> keys_;
    Index own_width_ = 0;
    std::string crs_;
    std::vector<std::string> warnings_;
};

}  // namespace circa::host
