#include "io/tables/scanner.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

bool separates_words(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

}  // namespace

bool Scanner::done() {
    std::size_t length = 0;
    std::int64_t lines = 0;
    for (; length < rest_.size() && separates_words(rest_[length]); ++length) {
        lines += rest_[length] == '\n' ? 1 : 0;
    }
    rest_.remove_prefix(length);
    line_ += rest_.empty() ? 0 : lines;  // At the end, messages name the last line with content.
    return rest_.empty();
}

Scanner Scanner::next_line() {
    Scanner line = *this;
    line.rest_ = rest_.substr(0, rest_.find('\n'));
    line.one_line_ = true;
    rest_.remove_prefix(std::min(line.rest_.size() + 1, rest_.size()));
    line_ += rest_.empty() ? 0 : 1;
    return line;
}

std::optional<Scanner> Scanner::next_content_line(char comment) {
    while (!done()) {
        const Scanner line = next_line();
        if (!line.rest_.starts_with(comment)) {
            return line;
        }
    }
    return std::nullopt;
}

std::string_view Scanner::peek() {
    done();
    return rest_.substr(0, std::ranges::find_if(rest_, separates_words) - rest_.begin());
}

std::string_view Scanner::word(std::string_view what) {
    const std::string_view next = peek();
    if (next.empty()) {
        refuse(fmt::format("expected {}, but the {} ends here", what, one_line_ ? "line" : "file"));
    }
    rest_.remove_prefix(next.size());
    return next;
}

double Scanner::number(std::string_view what, Sign sign) {
    const std::string_view text = word(what);
    const std::optional<double> value = parse_real(text);
    if (!is_usable(value, sign)) {
        refuse(why_unusable(value, text, what));
    }
    return value.value_or(0);
}

Index Scanner::integer(std::string_view what, std::int64_t least, std::int64_t most) {
    const std::string_view text = word(what);
    const std::optional<std::int64_t> value = parse_integer(text);
    if (!value || *value < least || *value > most) {
        refuse(fmt::format("expected {}, a whole number from {} to {}, but found {}", what, least,
                           most, in_quotes(text)));
    }
    return static_cast<Index>(*value);
}

void Scanner::expect_room_for(std::int64_t words) const {
    if (words > static_cast<std::int64_t>(rest_.size() + 1) / 2) {
        refuse(fmt::format("the header promises {} numbers, but the file is too short for them",
                           words));
    }
}

void Scanner::expect_end(std::string_view after) {
    if (!done()) {
        refuse(fmt::format("unexpected {} after {}", in_quotes(peek()), after));
    }
}

}  // namespace circa::host
