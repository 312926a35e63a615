#include "io/tables/axis_names.hpp"

#include "core/text/strings.hpp"

#include <map>
#include <set>

namespace circa::host {
namespace {

/// Which coordinate a word names: 'x', 'y' or 'z' in the plane, or 'o' and 'a' for longitude and
/// latitude. Of two words that start alike, the longer comes first.
struct AxisWord {
    std::string_view word;
    char axis;
    bool may_be_joined;  ///< As in INTPTLAT or xcoord, rather than only as a word of its own.
};

constexpr auto axis_words = std::to_array<AxisWord>({{"latitude", 'a', true},
                                                     {"longitude", 'o', true},
                                                     {"lattitude", 'a', true},
                                                     {"longtitude", 'o', true},
                                                     {"latitud", 'a', false},
                                                     {"longitud", 'o', false},
                                                     {"latitudine", 'a', false},
                                                     {"longitudine", 'o', false},
                                                     {"breitengrad", 'a', false},
                                                     {"längengrad", 'o', false},
                                                     {"laengengrad", 'o', false},
                                                     {"lat", 'a', true},
                                                     {"long", 'o', true},
                                                     {"lon", 'o', true},
                                                     {"lng", 'o', true},
                                                     {"easting", 'x', true},
                                                     {"northing", 'y', true},
                                                     {"eastings", 'x', false},
                                                     {"northings", 'y', false},
                                                     {"east", 'x', false},
                                                     {"north", 'y', false},
                                                     {"rechtswert", 'x', false},
                                                     {"hochwert", 'y', false},
                                                     {"x", 'x', true},
                                                     {"y", 'y', true},
                                                     {"z", 'z', true}});

using StemAndAxis = std::pair<std::string, char>;

/// Each way to read the name as an axis with a stem.
std::set<StemAndAxis> axis_readings(const std::string& name) {
    const std::vector<std::string> words = column_words(name);
    std::set<StemAndAxis> readings;
    for (std::size_t at = 0; at < words.size(); ++at) {
        for (const auto& [word, axis, may_be_joined] : axis_words) {
            const std::string& own = words[at];
            if (own != word && !(may_be_joined && (own.starts_with(word) || own.ends_with(word)))) {
                continue;
            }
            const std::string rest = own.starts_with(word)
                                         ? own.substr(word.size())
                                         : own.substr(0, own.size() - word.size());
            // One letter is joined to many words by chance: tax and tay.
            if (word.size() == 1 && !is_coordinate_stem(rest)) {
                continue;
            }
            std::string stem;
            for (std::size_t other = 0; other < words.size(); ++other) {
                const std::string& part = other == at ? rest : words[other];
                stem += (stem.empty() || part.empty() ? "" : " ") + part;
            }
            readings.emplace(stem, axis);
        }
    }
    return readings;
}

}  // namespace

bool is_coordinate_stem(const std::string& stem) {
    static const std::set<std::string> words{
        "coord",    "coords",   "coordinate", "coordinates", "koordinate", "pos",    "position",
        "loc",      "location", "point",      "centroid",    "center",     "centre", "geo",
        "geometry", "gps",      "utm",        "m",           "km",         "deg",    "wgs84"};
    return std::ranges::all_of(split(stem, ' '),
                               [](const std::string& word) { return words.contains(word); });
}

std::vector<AxisPair> axis_pairs(const Table& table) {
    std::map<StemAndAxis, std::vector<Index>> columns;
    for (Index column = 0; column < table.own_width(); ++column) {
        for (const StemAndAxis& reading : axis_readings(table.name(column))) {
            constexpr std::size_t enough_to_be_ambiguous = 2;
            if (std::vector<Index>& alike = columns[reading];
                alike.size() < enough_to_be_ambiguous) {
                alike.push_back(column);
            }
        }
    }
    std::vector<AxisPair> pairs;
    std::set<std::pair<Index, Index>> seen;
    for (const auto& [reading, xs] : columns) {
        const auto& [stem, axis] = reading;
        const auto ys = columns.find({stem, axis == 'x' ? 'y' : 'a'});
        const auto zs = columns.find({stem, 'z'});
        if ((axis != 'x' && axis != 'o') || ys == columns.end()) {
            continue;
        }
        for (const Index x : xs) {
            for (const Index y : ys->second) {
                if (x != y && seen.emplace(x, y).second) {
                    const bool solid = axis == 'x' && zs != columns.end();
                    pairs.push_back({x, y, axis == 'o', stem,
                                     solid ? std::optional(zs->second[0]) : std::nullopt});
                }
            }
        }
    }
    return pairs;
}

}  // namespace circa::host
