/// The parts of every page. Whatever is called text is escaped here.
#pragma once

#include "io/input/presentation.hpp"
#include "report/text/columns.hpp"

#include <functional>

namespace circa::host {

std::string element(std::string_view tag, std::string_view text);

/// The first row is the header. `first_cell` gives markup to put before a later row's own cells.
std::string html_table(const TextRows& rows, std::string_view alignment,
                       const std::function<std::string(std::size_t row)>& first_cell = {});

/// A bar of that share of the full length. `attributes` is markup.
std::string html_bar(double share, std::string_view colour, std::string_view attributes = "");

/// A whole page that needs no other file. The browser lets it load nothing but the map's tiles. The
/// user's title, if there is one, stands above the headline.
std::string html_page(const Presentation& words, std::string_view headline, std::string_view body);

}  // namespace circa::host
