#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>

namespace circa::host {
namespace {

constexpr std::string_view no_break_space = "\xc2\xa0";
constexpr std::size_t longest_quote = 60;

bool is_blank(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

std::string_view without_plus(std::string_view text) {
    return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
    while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
        text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
    }
    while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
        text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    if (trim(text).empty()) {
        return parts;
    }
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        parts.emplace_back(trim(text.substr(start, end - start)));
        start = end + 1;
    }
    return parts;
}

std::optional<double> parse_real(std::string_view text) {
    text = without_plus(text);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (end != text.data() + text.size() || error == std::errc::invalid_argument) {
        return std::nullopt;
    }
    if (error == std::errc::result_out_of_range) {
        const bool tiny = lower_case(text).find("e-") != std::string::npos;
        return tiny ? 0 : std::numeric_limits<double>::infinity();
    }
    return value + 0.0;  // Turns -0 into 0.
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    text = without_plus(text);
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (end != text.data() + text.size() || error != std::errc()) {
        return std::nullopt;
    }
    return value;
}

std::string printable(std::string_view text) {
    std::string shown(text);
    std::ranges::replace_if(
        shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
    return shown;
}

std::string shortened(std::string_view text, std::size_t most) {
    if (text.size() <= most) {
        return std::string(text);
    }
    while (most > 0 && (static_cast<unsigned char>(text[most]) & 0xc0U) == 0x80U) {
        --most;  // Never cut inside a UTF-8 sequence.
    }
    return std::string(text.substr(0, most)) + "...";
}

std::string in_quotes(std::string_view text) {
    return '"' + printable(shortened(text, longest_quote)) + '"';
}

std::string brief(double value) {
    return fmt::format("{:.9g}", value);
}

std::string readable(double value, int digits) {
    constexpr double largest_in_full = 1e15;
    const double size = std::abs(value);
    const bool is_whole = size >= std::pow(10, digits - 1) && size < largest_in_full;
    std::string text =
        is_whole ? fmt::format("{:.0f}", value) : fmt::format("{:.{}g}", value, digits);
    const std::size_t first = text.starts_with('-') ? 1 : 0;
    for (std::size_t end = std::min(text.find_first_not_of("0123456789", first), text.size());
         end > first + 3;) {
        text.insert(end -= 3, ",");
    }
    return text;
}

std::string counted(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items, std::string_view last_word) {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (i > 0) {
            text += i + 1 < items.size() ? ", " : fmt::format(" {} ", last_word);
        }
        text += items[i];
    }
    return text;
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& choices) {
    std::string message = fmt::format("unknown {} {}", kind, in_quotes(name));
    if (choices.empty()) {
        return message + "; there is none to choose from";
    }
    constexpr std::size_t far = std::numeric_limits<std::size_t>::max();
    constexpr std::size_t letters_per_slip = 3;
    constexpr std::size_t shortest_abbreviation = 3;
    const auto bare = [](std::string_view text) {
        return lower_case(text.substr(std::min(text.find_first_not_of('-'), text.size())));
    };
    const std::string wanted = bare(name.substr(0, longest_quote));
    // Close is a few slips, two letters swapped, or one name being the start of the other.
    const auto distance_if_close = [&](const std::string& known) {
        const std::size_t slips = edit_distance(wanted, known);
        const bool swapped = slips == 2 && std::ranges::is_permutation(wanted, known);
        const bool abbreviated = std::min(wanted.size(), known.size()) >= shortest_abbreviation &&
                                 (known.starts_with(wanted) || wanted.starts_with(known));
        return slips * letters_per_slip <= wanted.size() || swapped || abbreviated ? slips : far;
    };
    const auto distance = [&](const std::string& choice) {
        if (choice.starts_with(std::string(name) + "-")) {  // The first of its words.
            return std::size_t{1};
        }
        // A solver can be named with or without its plugin.
        const std::string full = bare(choice);
        return std::min(distance_if_close(full),
                        distance_if_close(full.substr(full.find('/') + 1)));
    };
    const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
    const bool few = choices.size() <= 12;
    if (distance(nearest) == far) {
        const char* lead = choices.size() == 1 ? "; the only choice is " : "; the choices are ";
        return few ? message + lead + printable(listed(choices)) : message;
    }
    message += "; did you mean " + in_quotes(nearest) + "?";
    if (few && choices.size() > 1) {
        message += " The choices are " + printable(listed(choices));
    }
    return message;
}

std::string spelled(const std::string& name) {
    return (name.size() == 1 ? "-" : "--") + name;
}

}  // namespace circa::host
