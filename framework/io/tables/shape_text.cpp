#include "io/tables/shape_text.hpp"

#include "core/text/strings.hpp"
#include "io/tables/limits.hpp"

#include <charconv>
#include <cmath>

namespace circa::host {
namespace {

class ShapeParser {
public:
    ShapeParser(std::string_view text, std::vector<double>* heights)
        : rest_(text), heights_(heights) {}

    bool take(char wanted) {
        skip_spaces();
        const bool found = rest_.starts_with(wanted);
        if (found) {
            rest_.remove_prefix(1);
        }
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
            const std::optional<double> height = number();
            number();  // A measure.
            if (heights_ != nullptr) {
                heights_->push_back(height.value_or(NAN));
            }
        }
        return points.size() >= 2 && take(')') ? std::optional(std::move(points)) : std::nullopt;
    }

    /// One or more parts in brackets, with commas between.
    template <class Part>
    std::optional<std::vector<Part>> list_of(std::optional<Part> (ShapeParser::*read)()) {
        std::vector<Part> parts;
        for (bool more = take('('); more; more = take(',')) {
            std::optional<Part> part = (this->*read)();
            if (!part) {
                return std::nullopt;
            }
            parts.push_back(std::move(*part));
        }
        return !parts.empty() && take(')') ? std::optional(std::move(parts)) : std::nullopt;
    }

    std::optional<Polygon> polygon() { return list_of(&ShapeParser::line); }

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
    std::vector<double>* heights_;
};

/// The text before the first bracket, without an "SRID=4326;" in front.
std::string kind_of(std::string_view text) {
    const std::string_view head = text.substr(0, std::min<std::size_t>(text.find('('), 64));
    return lower_case(std::string(head.substr(head.find(';') + 1)));
}

/// The one part of a geometry of that kind, or all parts of its MULTI form.
template <class Part>
std::optional<std::vector<Part>> parse_parts(std::string_view text, const std::string& kind,
                                             std::optional<Part> (ShapeParser::*read)(),
                                             std::vector<double>* heights = nullptr) {
    const std::size_t open = text.find('(');
    if (open == std::string_view::npos) {
        return std::nullopt;
    }
    ShapeParser parser(text.substr(open), heights);
    std::optional<std::vector<Part>> parts;
    if (kind_of(text).starts_with("multi" + kind)) {
        parts = parser.list_of(read);
    } else if (kind_of(text).starts_with(kind)) {
        if (std::optional<Part> part = (parser.*read)()) {
            parts.emplace().push_back(std::move(*part));
        }
    }
    return parser.done() ? std::move(parts) : std::nullopt;
}

}  // namespace

bool names_lines(std::string_view text) {
    const std::string kind = kind_of(text);
    return kind.starts_with("linestring") || kind.starts_with("multilinestring");
}

std::optional<std::vector<Line>> parse_lines(std::string_view text, std::vector<double>* heights) {
    std::optional<std::vector<Line>> lines =
        parse_parts(text, "linestring", &ShapeParser::line, heights);
    // In a LINESTRING M, the third number is a measure.
    if (const std::string kind = kind_of(text);
        heights != nullptr && trim(kind).ends_with('m') && !trim(kind).ends_with("zm")) {
        std::ranges::fill(*heights, NAN);
    }
    return lines;
}

std::optional<std::vector<Polygon>> parse_polygons(std::string_view text) {
    return parse_parts(text, "polygon", &ShapeParser::polygon);
}

}  // namespace circa::host
