#include "workbook/cell_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <chrono>
#include <cmath>

namespace circa::workbook {
namespace {

/// The letters of a code that stand for a part of the value, in lower case. Quotes, escapes,
/// colours and currencies stand for none.
std::string value_letters(std::string_view code) {
    std::string letters;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        const auto letter = static_cast<char>(std::tolower(static_cast<unsigned char>(code[at])));
        if (letter == '"' || letter == '[') {
            const std::size_t end =
                std::min(code.find(letter == '[' ? ']' : '"', at + 1), code.size());
            const std::string_view inside = code.substr(at + 1, end - at - 1);
            if (letter == '[' && inside.find_first_not_of("hmsHMS") == std::string_view::npos) {
                letters += 'h';  // Elapsed time, as in [h]:mm.
            }
            at = end;
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            ++at;
        } else {
            letters += letter;
        }
    }
    return letters;
}

std::string clock_text(std::int64_t seconds) {
    const std::chrono::hh_mm_ss time{std::chrono::seconds(seconds)};
    return fmt::format("{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(),
                       time.seconds().count());
}

std::string moment_text(double days, const CellFormat& format, bool from_1904) {
    using namespace std::chrono;
    constexpr std::int64_t day = 86'400;
    const std::int64_t seconds = std::llround(days * day);
    if (!format.shows_date) {
        return clock_text(seconds);
    }
    const sys_days origin = from_1904 ? 1904y / January / 1 : 1899y / December / 30;
    const year_month_day date(origin + std::chrono::days(seconds / day));
    return fmt::format("{}/{:02}/{:02}{}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       seconds % day != 0 ? " " + clock_text(seconds % day) : "");
}

}  // namespace

CellFormat CellFormat::built_in(std::int64_t number) {
    const auto in = [&](int first, int last) { return number >= first && number <= last; };
    return {.shows_date = in(14, 17) || number == 22 || in(27, 31) || number == 36 || in(50, 58),
            .shows_time = in(18, 22) || in(32, 35) || in(45, 47)};
}

CellFormat CellFormat::of_code(std::string_view code) {
    const std::string letters = value_letters(code);
    const auto has_any = [&](const char* some) {
        return letters.find_first_of(some) != std::string::npos;
    };
    const bool is_time = letters.find(':') != std::string::npos && has_any("hs");
    if (!is_time && (has_any("0#?") || letters.find("general") != std::string::npos)) {
        constexpr std::size_t longest_code = 30;
        const bool pads =
            code.find_first_not_of('0') == std::string_view::npos && code.size() <= longest_code;
        return {.least_digits = pads ? code.size() : 0};
    }
    return {.shows_date = has_any("yd") || (has_any("m") && !has_any("hs")),
            .shows_time = has_any("hs")};
}

std::string number_text(std::string_view stored, const CellFormat& format, bool from_1904) {
    double value = 0;
    const auto [end, error] = std::from_chars(stored.begin(), stored.end(), value);
    if (error != std::errc() || end != stored.end()) {
        return std::string(stored);
    }
    constexpr double year_10000 = 2'958'466;
    if ((format.shows_date || format.shows_time) && value >= 0 && value < year_10000) {
        return moment_text(value, format, from_1904);
    }
    // A long id has more digits than a double.
    const bool is_whole = stored.find_first_not_of("0123456789") == std::string_view::npos;
    return is_whole ? fmt::format("{:0>{}}", stored, std::max(format.least_digits, stored.size()))
                    : fmt::format("{}", value);
}

std::string date_text(std::string_view iso) {
    constexpr std::string_view midnight = "T00:00:00";
    std::string text(iso.substr(0, iso.size() - (iso.ends_with(midnight) ? midnight.size() : 0)));
    std::replace(text.begin(), std::ranges::find(text, 'T'), '-', '/');
    std::ranges::replace(text, 'T', ' ');
    return text;
}

}  // namespace circa::workbook
