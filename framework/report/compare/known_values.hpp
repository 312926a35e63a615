#pragma once

#include "io/tables/table.hpp"

#include <map>

namespace circa::host {

using KnownValues = std::map<std::string, double>;

/// The best known cost of those files that the table has. A row names a file by the end of its
/// path, with or without the extension. Rows of another `problem` are passed over. Throws a
/// Refusal.
KnownValues read_known_values(const Table& table, const std::string& problem,
                              const std::vector<std::string>& files);

}  // namespace circa::host
