/// A user's text in the files that circa writes: it stays text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace circa::host {

/// The cells as one line, with its end. What a spreadsheet would take for a formula, whichever
/// separator it cuts at, gets an apostrophe in front; a plain number, even a negative one, does
/// not.
std::string csv_line(const std::vector<std::string>& cells, char delimiter = ',');

/// A cell of csv_line() as it was before.
std::string without_formula_guards(std::string_view cell);

/// For the content or an attribute of SVG or HTML. Characters that XML forbids are replaced.
std::string markup_text(std::string_view text);

}  // namespace circa::host
