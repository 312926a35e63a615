#pragma once

#include "io/tables/grid.hpp"

namespace circa::host {

/// Where a grid's records start, and what its columns are called.
struct Header {
    bool found = false;
    Index first_row = 0;
    std::vector<std::string> names{};  ///< One for each column; all empty if none was found.
    bool has_units = false;            ///< A row of units was skipped, just above the records.
};

Header find_header(const Grid& grid);

}  // namespace circa::host
