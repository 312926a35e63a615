#include "osm/speed_limits.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace circa::osm {
namespace {

constexpr double km_per_mile = 1.609344;
constexpr double km_per_nautical_mile = 1.852;
constexpr double walking_pace = 6;

/// Takes a number off the front.
std::optional<double> take_number(std::string_view& text) {
    constexpr double largest = 1e4;
    double value = 0;
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed);
    if (error != std::errc() || !(value >= 0 && value < largest)) {
        return std::nullopt;
    }
    text.remove_prefix(end - text.data());
    return value;
}

/// The legal limits for cars. A country is listed only where it differs from most.
std::optional<double> limit_in_zone(std::string_view zone) {
    static const std::map<std::string_view, double> limits{{"urban", 50},
                                                           {"rural", 90},
                                                           {"trunk", 110},
                                                           {"motorway", 130},
                                                           {"living_street", 20},
                                                           {"bicycle_road", 30},
                                                           {"AT:rural", 100},
                                                           {"AT:trunk", 100},
                                                           {"AT:living_street", walking_pace},
                                                           {"BE-VLG:rural", 70},
                                                           {"BE-BRU:urban", 30},
                                                           {"BE:motorway", 120},
                                                           {"BY:urban", 60},
                                                           {"CH:rural", 80},
                                                           {"CH:trunk", 100},
                                                           {"CH:motorway", 120},
                                                           {"DE:rural", 100},
                                                           {"DE:living_street", walking_pace},
                                                           {"DK:rural", 80},
                                                           {"ES:motorway", 120},
                                                           {"FI:rural", 80},
                                                           {"FI:motorway", 120},
                                                           {"FR:rural", 80},
                                                           {"GB:nsl_restricted", 30 * km_per_mile},
                                                           {"GB:nsl_single", 60 * km_per_mile},
                                                           {"GB:nsl_dual", 70 * km_per_mile},
                                                           {"GB:motorway", 70 * km_per_mile},
                                                           {"NL:rural", 80},
                                                           {"NL:trunk", 100},
                                                           {"NO:rural", 80},
                                                           {"PL:motorway", 140},
                                                           {"PT:motorway", 120},
                                                           {"RO:trunk", 100},
                                                           {"RU:urban", 60},
                                                           {"RU:motorway", 110},
                                                           {"SE:rural", 70},
                                                           {"SE:motorway", 110}};
    const std::string_view kind = zone.substr(zone.find(':') + 1);
    if (const auto found = limits.contains(zone) ? limits.find(zone) : limits.find(kind);
        found != limits.end()) {
        return found->second;
    }
    // DE:zone30, DE:zone:30 and DE:30.
    std::string_view digits = kind.substr(std::min(kind.size(), kind.find_first_of("0123456789")));
    const std::optional<double> number = take_number(digits);
    return number && zone.starts_with("GB") ? *number * km_per_mile : number;
}

std::optional<double> one_limit(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
    if (text == "walk" || text.find(':') != std::string_view::npos) {
        return text == "walk" ? walking_pace : limit_in_zone(text);
    }
    static const std::map<std::string_view, double> units{
        {"", 1},    {"km/h", 1},          {"kmh", 1},
        {"kph", 1}, {"mph", km_per_mile}, {"knots", km_per_nautical_mile}};
    const std::optional<double> number = take_number(text);
    const auto unit = units.find(text.substr(std::min(text.size(), text.find_first_not_of(' '))));
    return number && unit != units.end() ? std::optional(*number * unit->second) : std::nullopt;
}

}  // namespace

std::optional<double> parse_speed_limit(std::string_view text) {
    std::optional<double> lowest;
    for (std::size_t begin = 0; begin < text.size();) {
        const std::size_t end = std::min(text.size(), text.find(';', begin));
        if (const std::optional<double> limit = one_limit(text.substr(begin, end - begin));
            limit && *limit >= 1) {
            lowest = std::min(*limit, lowest.value_or(*limit));
        }
        begin = end + 1;
    }
    return lowest;
}

std::optional<double> parse_duration(std::string_view text) {
    constexpr double sixty = 60;
    double hours = 0;
    for (double unit = text.find(':') != std::string_view::npos ? 1 : 1 / sixty; !text.empty();
         unit /= sixty) {
        const std::optional<double> part = take_number(text);
        if (!part || !(text.empty() || text.starts_with(':'))) {
            return std::nullopt;
        }
        hours += *part * unit;
        text.remove_prefix(text.empty() ? 0 : 1);
    }
    return hours > 0 ? std::optional(hours) : std::nullopt;
}

}  // namespace circa::osm
