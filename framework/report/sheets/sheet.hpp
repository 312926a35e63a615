/// A table for a file: CSV, or one sheet of a workbook.
#pragma once

#include "report/text/wording.hpp"

#include <cmath>

namespace circa::host {

/// A text or a number. A number of the user's own has both, and an empty cell neither.
struct Cell {
    std::string text{};
    double number = NAN;
    Measure measure = Measure::given;

    Cell() = default;
    Cell(std::string given) : text(std::move(given)) {}
    Cell(const char* given) : text(given) {}
    Cell(double value, Measure kind) : number(value), measure(kind) {}
};

using CellRow = std::vector<Cell>;
using AddRow = std::function<void(const CellRow&)>;

struct Sheet {
    std::string name{};
    std::vector<std::string> titles{};
    /// Makes the rows one by one, since there may be a million. It borrows from the input and the
    /// result.
    std::function<void(const AddRow&)> rows{};

    /// A title that is taken gets a suffix.
    void add_title(const std::string& title);
};

Sheet sheet_of(std::string name, std::vector<std::string> titles, std::vector<CellRow> rows);

/// It has semicolons and decimal commas if `like` has.
std::string csv_of(const Sheet& sheet, const Table* like = nullptr);

/// The columns of one of the user's tables, which may be null.
class OwnColumns {
public:
    /// Without `as_numbers`, all cells stay texts.
    OwnColumns(const Table* table, bool as_numbers, bool without_old_results = false);

    const std::vector<std::string>& titles() const { return titles_; }
    CellRow cells(Index row) const;

private:
    const Table* table_;
    std::vector<std::string> titles_;
    std::vector<std::vector<double>> numbers_;  ///< Empty for a column of texts.
};

}  // namespace circa::host
