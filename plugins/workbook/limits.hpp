/// The limits of a CSV file, which docs/reference/input.md states. A small archive can stand for a
/// huge table, so they are checked before the memory is taken.
#pragma once

#include <cstdint>

namespace circa::workbook::limits {

inline constexpr std::int64_t bytes = std::int64_t{2} << 30U;        ///< Of a part, and of a table.
inline constexpr std::int64_t cell_bytes = std::int64_t{16} << 20U;  ///< Also of one XML tag.
inline constexpr std::int64_t rows = 20'000'000;
inline constexpr std::int64_t columns = 100'000;
inline constexpr int nesting = 64;

}  // namespace circa::workbook::limits
