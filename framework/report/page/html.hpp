/// The parts of every page. Whatever is called text is escaped here.
#pragma once

#include "report/text/columns.hpp"

#include <functional>

namespace circa::host {

std::string element(std::string_view tag, std::string_view text);

/// The first row is the header. `first_cell` gives markup to put before a later row's own cells.
std::string html_table(const TextRows& rows, std::string_view alignment,
                       const std::function<std::string(std::size_t row)>& first_cell = {});

/// A whole page that needs no other file. The browser lets it load nothing but street tiles.
std::string html_page(std::string_view title, std::string_view body);

}  // namespace circa::host
