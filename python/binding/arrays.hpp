/// Data in memory as what the host's readers return, under the readers' own rules and messages.
#pragma once

#include "formats/plugin_reader.hpp"

namespace circa::python {

/// A view of a matrix, row by row.
struct Numbers {
    std::span<const double> values;
    std::size_t rows = 0;
    std::size_t columns = 0;
};

host::Space points_of(const Numbers& array);
host::Space distances_of(const Numbers& array);

host::Table table_of(const std::string& name, std::vector<std::string> header,
                     const std::vector<std::vector<std::string>>& rows);

/// One row for each client and one column for each site; infinity forbids a pair.
host::CostArray costs_of(const Numbers& array, bool per_unit);

}  // namespace circa::python
