/// Reading the value of a rule's option. Each function throws a Refusal that says what it expected.
#pragma once

#include <circa/basics.hpp>

#include <charconv>
#include <cmath>
#include <string_view>

namespace circa {

/// A finite number of at least 0.
inline double parse_amount(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    text = text.substr(0, text.find_last_not_of(' ') + 1);
    constexpr double largest = 1e100;  // So that sums of products stay finite.
    double number = 0;
    const char* last = std::to_address(text.end());
    const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, number);
    if (error != std::errc() || end != last || !(number >= 0 && number <= largest)) {
        throw Refusal("expected a number from 0 to 1e100, such as 2.5 or 9e6, but found \"" +
                      std::string(text) + "\"");
    }
    return number;
}

struct Range {
    double least = -infinity;
    double most = infinity;
};

/// "1..3", "1..", "..3", or "2" for exactly that.
inline Range parse_range(std::string_view text) {
    const std::size_t dots = text.find("..");
    if (dots == std::string_view::npos) {
        return {parse_amount(text), parse_amount(text)};
    }
    const std::string_view low = text.substr(0, dots);
    const std::string_view high = text.substr(dots + 2);
    if ((low.empty() && high.empty()) || high.starts_with('.')) {
        throw Refusal("expected a range such as 1..3, 1.. or ..3");
    }
    const Range range{low.empty() ? -infinity : parse_amount(low),
                      high.empty() ? infinity : parse_amount(high)};
    if (range.least > range.most) {
        throw Refusal("the range " + std::string(text) + " is empty");
    }
    return range;
}

/// The two sides of "COLUMN=LIMIT".
struct Setting {
    std::string column{};
    std::string limit{};
};

inline Setting parse_setting(const std::string& text) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string::npos || equals == 0) {
        throw Refusal("expected a column, then = and its limit");
    }
    return {text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace circa
