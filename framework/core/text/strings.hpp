/// Small helpers for parsing and for messages. None depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace circa::host {

/// Without the blanks at both ends, no-break spaces included.
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// The trimmed parts between separators; none if the text is blank.
std::vector<std::string> split(std::string_view text, char separator);

/// The whole text as a number, which may be infinite or NaN.
std::optional<double> parse_real(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

/// A user's text without the control characters that a terminal would obey.
std::string printable(std::string_view text);

/// At most that many bytes of it, and "..." if it was cut.
std::string shortened(std::string_view text, std::size_t most);

/// A user's text for a message: printable, cut short, and in double quotes.
std::string in_quotes(std::string_view text);

/// Nine significant digits.
std::string brief(double value);

/// For a page: at least that many significant digits, and commas between thousands.
std::string readable(double value, int digits = 4);

/// "1 point", "2 points".
std::string counted(std::int64_t count, std::string_view noun);

/// "a, b and c", or with another last word.
std::string listed(const std::vector<std::string>& items, std::string_view last_word = "and");

/// `unknown KIND "name"; did you mean "nearest"?` if one is close, and the choices if few.
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& choices);

/// How a user types the option: "-k", "--power".
std::string spelled(const std::string& name);

}  // namespace circa::host
