#include "io/roads/length_units.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

struct LengthUnit {
    const char* symbol;
    const char* name;
    double metres;
};

constexpr std::array length_units{
    LengthUnit{"m", "metres", 1}, LengthUnit{"km", "kilometres", 1000},
    LengthUnit{"ft", "feet", 0.3048}, LengthUnit{"mi", "miles", 1609.344}};

/// Whether most rows are about that many times as long as they are drawn. Slopes and simplified
/// lines make a road a little longer.
bool fits_factor(std::span<const double> given, std::span<const double> drawn, double factor) {
    constexpr double shortest = 0.9;
    constexpr double longest = 1.3;
    constexpr double most = 0.8;
    double fitting = 0;
    double all = 0;
    for (std::size_t row = 0; row < given.size(); ++row) {
        if (drawn[row] > 0 && given[row] >= 0) {
            const double ratio = given[row] / (factor * drawn[row]);
            fitting += ratio >= shortest && ratio <= longest ? drawn[row] : 0;
            all += drawn[row];
        }
    }
    return fitting >= most * all;
}

}  // namespace

std::string unit_in_name(const std::string& name) {
    static const std::map<std::string, std::string> units{
        {"km", "km"},     {"kilometres", "km"}, {"kilometers", "km"}, {"m", "m"},
        {"metres", "m"},  {"meters", "m"},      {"mi", "mi"},         {"miles", "mi"},
        {"ft", "ft"},     {"feet", "ft"},       {"minutes", "min"},   {"mins", "min"},
        {"seconds", "s"}, {"secs", "s"},        {"hours", "h"}};
    for (const std::string& word : column_words(name)) {
        if (units.contains(word)) {
            return units.at(word);
        }
    }
    return "";
}

std::string check_length_column(RoleTable& lines, Index column, std::span<const double> given,
                                std::span<const double> drawn, const std::string& drawn_unit) {
    std::string named = unit_in_name(lines.table().name(column));
    const bool is_chosen = lines.is_chosen("length");
    if (is_chosen && !named.empty()) {
        return named;
    }
    if (fits_factor(given, drawn, 1)) {
        return drawn_unit;
    }
    // Nearly all projected systems are in metres.
    const double drawn_metres = drawn_unit.empty() ? 1 : 1000;
    const std::string title = lines.titles({&column, 1});
    for (const LengthUnit& unit : length_units) {
        if (fits_factor(given, drawn, drawn_metres / unit.metres)) {
            if (!is_chosen) {
                lines.warn(fmt::format(
                    "{} is in {}{}, and so are all distances and --max-distance; --use length= "
                    "measures the lines instead",
                    title, unit.name, drawn_unit.empty() ? " if the coordinates are metres" : ""));
            }
            return drawn_unit.empty() ? "" : unit.symbol;
        }
    }
    if (!is_chosen) {
        lines.warn(fmt::format(
            "{} gives the lengths, but does not fit the lines as drawn, in metres, kilometres, "
            "feet or miles; {} confirms it, and --use length= measures the lines instead",
            title, use_option("length", lines.table(), column)));
    }
    return named;
}

}  // namespace circa::host
