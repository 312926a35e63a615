/// A workbook stores dates and postcodes as plain numbers; only a cell's format tells them apart.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace circa::workbook {

struct CellFormat {
    bool shows_date = false;
    bool shows_time = false;
    std::size_t least_digits = 0;  ///< 5 for the format 00000, which pads with zeros.

    /// One of the formats that XLSX knows by number (ECMA-376, part 1, 18.8.30).
    static CellFormat built_in(std::int64_t number);

    /// From a code like "yyyy-mm-dd" or `0 "days"`.
    static CellFormat of_code(std::string_view code);
};

/// A stored number with all its digits, however few the format shows; or its date or time.
/// `from_1904` says which day the workbook counts from.
std::string number_text(std::string_view stored, const CellFormat& format, bool from_1904 = false);

/// 2026-01-31T08:00:00 in the form that number_text() gives a date.
std::string date_text(std::string_view iso);

}  // namespace circa::workbook
