#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace circa::host {

using TextRows = std::vector<std::vector<std::string>>;

/// Rows in aligned columns, indented by two blanks. `alignment` has an 'l' or 'r' for each column.
std::string aligned(const TextRows& rows, std::string_view alignment);

/// Words in lines of at most 100 characters. The first line starts at column `indent`, and the
/// others are indented to it.
std::string wrapped(std::string_view text, std::size_t indent);

}  // namespace circa::host
