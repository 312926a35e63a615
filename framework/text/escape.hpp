/// A user's text in the files that circa writes: it stays text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace circa::host {

/// One cell of a file with commas between. What a spreadsheet would take for a formula gets a
/// leading apostrophe; a plain number, even a negative one, does not.
std::string csv_cell(std::string_view text);

/// The cells as one line, with its end.
std::string csv_line(const std::vector<std::string>& cells);

/// For the content or an attribute of SVG or HTML. Characters that XML forbids are replaced.
std::string markup_text(std::string_view text);

}  // namespace circa::host
