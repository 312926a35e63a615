#pragma once

#include "io/cell_numbers.hpp"
#include "io/read_options.hpp"

#include <initializer_list>

namespace circa::host {

/// A column's name in lower case, without a unit in brackets, and with '_' between words.
std::string column_key(std::string_view name);

/// A grid with records below an optional title and an optional header. Rows count from the first
/// record.
class Table {
public:
    Table(TextFile file, const ReadOptions& options);

    /// For a grid that holds only records, with decimal points.
    Table(Grid records, std::vector<std::string> names);

    const TextFile& file() const { return grid_.file(); }
    Index row_count() const { return grid_.row_count() - first_row_; }
    Index width() const { return size_of(names_); }
    bool has_header() const { return has_header_; }
    std::int64_t line(Index row) const { return grid_.line(first_row_ + row); }
    std::string_view cell(Index row, Index column) const {
        return grid_.cell(first_row_ + row, column);
    }

    char delimiter() const { return grid_.delimiter(); }

    /// Whether the first rows have a number with a decimal point, and none with a decimal comma.
    bool shows_decimal_points() const;

    const std::string& name(Index column) const { return names_[column]; }

    /// The header's text, or the position from 1 where there is none.
    std::string title(Index column) const;

    const std::string& key(Index column) const { return keys_[column]; }

    /// The column with the first of these keys that occurs. Refuses a key that occurs twice.
    std::optional<Index> find(std::initializer_list<std::string_view> keys) const;

    /// The column that the user means by a name or a position from 1.
    Index column_called(const std::string& name) const;

    /// Whether at least half of the filled cells are numbers, so that one bad cell is an error
    /// and never turns coordinates into labels.
    bool is_numeric(Index column) const;

    /// The given columns, row by row. `what` is like "a coordinate".
    std::vector<double> numbers(std::span<const Index> columns, std::string_view what,
                                Sign sign) const;

    [[noreturn]] void refuse(Index row, std::string_view cause) const {
        grid_.refuse(first_row_ + row, cause);
    }

private:
    void find_header();
    std::vector<std::string> header_names(Index row, Index width) const;
    void check_widths() const;
    void refuse_total_row() const;

    Grid grid_;
    char decimal_mark_;
    Index first_row_ = 0;
    bool has_header_ = false;
    std::vector<std::string> names_;
    std::vector<std::string> keys_;
};

}  // namespace circa::host
