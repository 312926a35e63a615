/// The sheets of one result; docs/reference/results.md has their columns.
#pragma once

#include "report/sheets/sheet.hpp"

namespace circa::host {

enum class RowsFor : std::uint8_t {
    csv,     ///< A row for each share of a demand, and the user's cells as they were.
    shares,  ///< The same rows, for a workbook.
    items    ///< One row for each point or client, for a workbook.
};

/// The user's own rows, each with where it went.
Sheet item_sheet(std::string name, const Input& input, const Result& result, RowsFor use);

/// Every site, with the user's columns, its state and its costs.
Sheet site_sheet(const Input& input, const Result& result, bool for_workbook);

/// Those of a workbook that follow its summary.
std::vector<Sheet> sheets_of_sites(const Input& input, const Result& result);
std::vector<Sheet> sheets_of_points(const Input& input, const Result& result);

Sheet summary_sheet(const Input& input, const Result& result);

}  // namespace circa::host
