#include "formats/line_text.hpp"

#include "tables/limits.hpp"
#include "text/strings.hpp"

#include <charconv>
#include <cmath>

namespace circa::host {
namespace {

class LineParser {
public:
    explicit LineParser(std::string_view text) : rest_(text) {}

    bool take(char wanted) {
        skip_spaces();
        const bool found = rest_.starts_with(wanted);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool done() {
        skip_spaces();
        return rest_.empty();
    }

    std::optional<Line> line() {
        Line points;
        for (bool more = take('('); more; more = take(',')) {
            const std::optional<double> x = number();
            const std::optional<double> y = number();
            if (!x || !y) {
                return std::nullopt;
            }
            points.push_back({*x, *y});
            number();  // A height, and a measure.
            number();
        }
        return points.size() >= 2 && take(')') ? std::optional(std::move(points)) : std::nullopt;
    }

private:
    void skip_spaces() {
        rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
    }

    std::optional<double> number() {
        skip_spaces();
        double value = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        if (error != std::errc() || !(std::abs(value) <= limits::magnitude)) {
            return std::nullopt;
        }
        rest_.remove_prefix(end - rest_.data());
        return value + 0.0;  // Not -0, which is the same place.
    }

    std::string_view rest_;
};

/// The text before the first bracket, without an "SRID=4326;" in front.
std::string kind_of(std::string_view text) {
    const std::string_view head = text.substr(0, std::min<std::size_t>(text.find('('), 64));
    return lower_case(std::string(head.substr(head.find(';') + 1)));
}

}  // namespace

bool names_lines(std::string_view text) {
    const std::string kind = kind_of(text);
    return kind.starts_with("linestring") || kind.starts_with("multilinestring");
}

std::optional<std::vector<Line>> parse_lines(std::string_view text) {
    if (!names_lines(text) || text.find('(') == std::string_view::npos) {
        return std::nullopt;
    }
    const bool several = kind_of(text).starts_with("multi");
    LineParser parser(text.substr(text.find('(') + (several ? 1 : 0)));
    std::vector<Line> lines;
    for (bool more = true; more; more = several && parser.take(',')) {
        std::optional<Line> line = parser.line();
        if (!line) {
            return std::nullopt;
        }
        lines.push_back(std::move(*line));
    }
    return (!several || parser.take(')')) && parser.done() ? std::optional(std::move(lines))
                                                           : std::nullopt;
}

}  // namespace circa::host
