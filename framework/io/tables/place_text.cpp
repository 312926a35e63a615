#include "io/tables/place_text.hpp"

#include "core/text/strings.hpp"
#include "io/tables/inner_point.hpp"
#include "io/tables/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace circa::host {
namespace {

constexpr std::string_view hemispheres = "NSEW";

/// Anything longer is prose, and not worth the search for a cut.
constexpr std::size_t longest_place = 160;

/// Takes what follows degrees, minutes or seconds off the front, and says whether there was any.
bool take_unit(std::string_view& text) {
    constexpr auto units = std::to_array<std::string_view>(
        {"°", "º", "˚", "deg", "d", "m", "s", ":", "''", "'", "\"", "′", "″", "’", "”"});
    text = trim(text);
    const auto* const unit =
        std::ranges::find_if(units, [&](std::string_view sign) { return text.starts_with(sign); });
    text = trim(text.substr(unit != units.end() ? unit->size() : 0));
    return unit != units.end();
}

char take_hemisphere(std::string_view& text) {
    if (text.empty()) {
        return 0;
    }
    const bool in_front = hemispheres.find(text.front()) != std::string_view::npos;
    const char letter = in_front ? text.front() : text.back();
    if (hemispheres.find(letter) == std::string_view::npos) {
        return 0;
    }
    text = trim(text.substr(in_front ? 1 : 0, text.size() - 1));
    return letter;
}

std::optional<double> plain_coordinate(std::string_view text) {
    const std::optional<double> value = parse_real(trim(text));
    return is_usable(value, Sign::any) ? value : std::nullopt;
}

/// Takes "SRID=4326;" off the front, and returns the code; or 0.
std::int64_t take_srid(std::string_view& cell) {
    constexpr std::string_view prefix = "srid=";
    const std::size_t end = cell.find(';');
    if (end == std::string_view::npos || lower_case(cell.substr(0, prefix.size())) != prefix) {
        return 0;
    }
    const std::string_view code = cell.substr(prefix.size(), end - prefix.size());
    cell.remove_prefix(end + 1);
    return parse_integer(code).value_or(0);
}

std::optional<PlaceText> parse_wkt_place(std::string_view cell) {
    PlaceText place{.order = PlaceText::Order::x_first, .srid = take_srid(cell)};
    if (const std::optional<std::vector<Polygon>> polygons = parse_polygons(cell)) {
        place.values = inner_point(*polygons);
        place.is_polygon = true;
        return place;
    }
    const std::string text = lower_case(cell);
    const std::size_t open = text.find_last_of('(');
    if ((!text.starts_with("point") && !text.starts_with("multipoint")) ||
        open == std::string::npos || !text.ends_with(')') || text.find(',') != std::string::npos) {
        return std::nullopt;
    }
    std::vector<std::string> words = split(text.substr(open + 1, text.find(')') - open - 1), ' ');
    std::erase(words, "");
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const auto value = axis < words.size() ? plain_coordinate(words[axis]) : std::nullopt;
        if (!value) {
            return std::nullopt;
        }
        place.values.at(axis) = *value;
    }
    return place;
}

std::optional<PlaceText> place_of_halves(std::string_view left, std::string_view right) {
    const std::optional<double> first = plain_coordinate(left);
    const std::optional<double> second = plain_coordinate(right);
    if (first && second) {
        return PlaceText{{*first, *second}};
    }
    std::optional<Angle> a = parse_angle(trim(left));
    std::optional<Angle> b = parse_angle(trim(right));
    if (a && b && a->axis == Axis::longitude) {
        std::swap(a, b);
    }
    if (!a || !b || a->axis != Axis::latitude || b->axis != Axis::longitude) {
        return std::nullopt;
    }
    return PlaceText{{a->degrees, b->degrees}, PlaceText::Order::latitude_first};
}

}  // namespace

std::optional<Angle> parse_angle(std::string_view cell) {
    constexpr double sixtieths = 60;
    const char hemisphere = take_hemisphere(cell);
    const bool minus = hemisphere == 0 && cell.starts_with('-');
    if (minus) {
        cell.remove_prefix(1);
    }
    bool has_unit = false;
    double degrees = 0;
    int parts = 0;
    for (; !cell.empty(); ++parts) {
        std::string digits(cell.substr(0, cell.find_first_not_of("0123456789.,")));
        cell.remove_prefix(digits.size());
        has_unit = take_unit(cell) || has_unit;
        std::ranges::replace(digits, ',', '.');
        const std::optional<double> value = plain_coordinate(digits);
        const bool fraction_before_more = digits.find('.') != std::string::npos && !cell.empty();
        if (!value || parts == 3 || fraction_before_more || (parts > 0 && *value > sixtieths)) {
            return std::nullopt;
        }
        degrees += *value / std::pow(sixtieths, parts);
    }
    if (parts == 0 || (!has_unit && hemisphere == 0)) {
        return std::nullopt;
    }
    const Axis axis = hemisphere == 'N' || hemisphere == 'S' ? Axis::latitude : Axis::longitude;
    return Angle{minus || hemisphere == 'S' || hemisphere == 'W' ? -degrees : degrees,
                 hemisphere != 0 ? axis : Axis::unknown};
}

std::optional<PlaceText> parse_place(std::string_view cell) {
    if (looks_like_wkt(cell)) {
        return parse_wkt_place(cell);
    }
    if (cell.size() < 3 || cell.size() > longest_place) {
        return std::nullopt;
    }
    if (cell.starts_with("c(")) {  // As R writes a vector.
        cell.remove_prefix(1);
    }
    if ((cell.front() == '(' && cell.back() == ')') ||
        (cell.front() == '[' && cell.back() == ']')) {
        cell = trim(cell.substr(1, cell.size() - 2));
    }
    constexpr std::string_view cuts = ",; ";
    for (std::size_t cut = cell.find_first_of(cuts); cut != std::string_view::npos;
         cut = cell.find_first_of(cuts, cut + 1)) {
        if (const auto place = place_of_halves(cell.substr(0, cut), cell.substr(cut + 1))) {
            return place;
        }
    }
    return std::nullopt;
}

bool looks_like_wkt(std::string_view cell) {
    constexpr auto kinds = std::to_array<std::string_view>(
        {"point", "linestring", "polygon", "multipoint", "multilinestring", "multipolygon"});
    const std::string start = lower_case(cell.substr(0, cell.find_first_of(" (=")));
    const std::string_view rest = cell.substr(start.size());
    if (start == "srid") {
        return rest.starts_with('=') && rest.find(';') != std::string_view::npos;
    }
    const std::size_t number = rest.find_first_not_of(" (ZM");
    return std::ranges::count(kinds, start) > 0 && rest.find('(') < number &&
           number != std::string_view::npos;
}

}  // namespace circa::host
