#pragma once

#include "report/sheets/sheet.hpp"

namespace circa::host {

/// A sheet holds no more, beside its titles.
inline constexpr Index most_sheet_rows = 1'048'575;

/// The bytes of a workbook. Throws a Refusal if a sheet or a cell is too large for one.
std::string xlsx_of(const std::vector<Sheet>& sheets, const Presentation& words);

}  // namespace circa::host
