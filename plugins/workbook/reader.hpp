#pragma once

#include "workbook/archive.hpp"
#include "workbook/sheet.hpp"

#include <circa/reader.hpp>

namespace circa::workbook {

/// Office Open XML (ECMA-376, part 1). `wanted` is the user's --sheet.
Sheet read_xlsx(const Archive& archive, const std::string& wanted);

/// OpenDocument (OASIS ODF 1.3, part 3).
Sheet read_ods(const Archive& archive, const std::string& wanted);

/// Whichever of the two the archive holds.
Sheet read_sheet(const Archive& archive, const std::string& wanted);

ReaderType reader();

}  // namespace circa::workbook
