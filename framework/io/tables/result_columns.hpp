/// How a table that circa wrote is known when it is read back.
#pragma once

#include <circa/basics.hpp>

#include <span>
#include <string>

namespace circa::host {

/// Whether the key is that name, or the name that an output gives a column if that one is taken.
bool is_result_name(std::string_view key, std::string_view name);

/// Where a list of sites that circa wrote has its columns "site", "open" and "state"; or else -1.
Index start_of_site_columns(std::span<const std::string> keys);

/// The column "share" of a table with a row for each site that serves a client; or else -1.
Index share_column(std::span<const std::string> keys);

/// How many of a table's columns come before those that circa's outputs have added.
Index width_before_results(std::span<const std::string> keys);

}  // namespace circa::host
