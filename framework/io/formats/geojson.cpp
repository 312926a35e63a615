/// GeoJSON (RFC 7946). Each feature is turned into a row as soon as it is parsed, so a large file
/// never stands in memory as a tree.
#include "io/formats/read_table.hpp"

#include "core/text/strings.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/inner_point.hpp"
#include "io/tables/json_file.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

namespace circa::host {
namespace {

/// Null if there is none.
const Json& member(const Json& object, const char* key) {
    static const Json none;
    const auto found = object.find(key);
    return found != object.end() ? *found : none;
}

std::string cell_text(const Json& value) {
    if (value.is_string()) {
        return value.get<std::string>();
    }
    return value.is_null() ? "" : value.dump();
}

/// Files from before the RFC, and from QGIS, name their system.
std::string crs_of(const Json& collection) {
    const Json& properties = member(member(collection, "crs"), "properties");
    const std::string code = cell_text(member(properties, "code"));
    return code.empty() ? cell_text(member(properties, "name")) : "urn:ogc:def:crs:EPSG::" + code;
}

class FeatureRows {
public:
    FeatureRows(const TextFile& file, bool lines)
        : grid_(TextFile{file.name, "", "feature"}),
          lines_(lines),
          names_(lines ? 1 : 2),
          most_cells_(4 * file.text.size()) {}

    void add(const Json& feature) {
        const Json& geometry =
            member(feature, "type") == "Point" ? feature : member(feature, "geometry");
        std::vector<std::string> cells =
            lines_ ? std::vector{line_text(geometry)} : point_cells(geometry);
        const auto set = [&](const std::string& name, const Json& value) {
            const std::size_t column = column_of(name);
            cells.resize(std::max(cells.size(), column + 1));
            cells[column] = cell_text(value);
        };
        if (feature.contains("id")) {
            set("id", feature["id"]);
        }
        if (const Json& properties = member(feature, "properties"); properties.is_object()) {
            for (const auto& [name, value] : properties.items()) {
                set(name, value);
            }
        }
        if ((cell_count_ += cells.size()) > most_cells_) {
            refuse("the features have too many different properties");
        }
        grid_.add_row(cells);
    }

    Table finish(const std::string& crs) && {
        const bool projected = !is_in_degrees(crs, largest_);
        if (grid_.row_count() == 0) {
            grid_.file().refuse(0, "it holds no features");
        }
        if (lines_) {
            names_[0] = "geometry";
        } else if (has_unusual_angles(crs)) {
            throw NotPoints(
                fmt::format("{}: its system {} is not in degrees from Greenwich. To convert it, {}",
                            printable(grid_.file().name), crs_label(crs), gis_advice));
        } else {
            names_[0] = projected ? "x" : "longitude";
            names_[1] = projected ? "y" : "latitude";
        }
        Table table(std::move(grid_), std::move(names_), agrees_with_wgs84(crs) ? "" : crs);
        if (has_polygons_) {
            table.add_warning(printable(table.file().name) + ": " + polygons_as_points);
        }
        return table;
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        grid_.file().refuse(grid_.row_count() + 1, cause);
    }

    std::array<double, 2> place_of(const Json& position) {
        if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
            !position[1].is_number()) {
            refuse("a point needs two numbers as its coordinates");
        }
        const std::array place{position[0].get<double>(), position[1].get<double>()};
        largest_ = std::max({largest_, std::abs(place[0]), std::abs(place[1])});
        return place;
    }

    std::vector<std::string> position_cells(const Json& position) {
        place_of(position);
        return {position[0].dump(), position[1].dump()};
    }

    /// The polygons of a MultiPolygon, the rings of a polygon, or the points of a ring.
    const Json& parts_of(const Json& list) const {
        if (!list.is_array() || list.empty()) {
            refuse("a polygon needs rings of points as its coordinates");
        }
        return list;  // NOLINT(bugprone-return-const-ref-from-parameter): the feature holds it.
    }

    std::vector<std::string> polygon_cells(const Json& given) {
        std::vector<Polygon> polygons;
        for (const Json& rings : parts_of(given)) {
            Polygon& polygon = polygons.emplace_back();
            for (const Json& ring : parts_of(rings)) {
                Line& line = polygon.emplace_back();
                for (const Json& position : parts_of(ring)) {
                    line.push_back(place_of(position));
                }
            }
        }
        if (largest_ > limits::magnitude) {
            refuse(fmt::format("a coordinate is beyond the limit of {}", limits::magnitude));
        }
        has_polygons_ = true;
        const auto [x, y] = inner_point(polygons);
        return {fmt::format("{}", x), fmt::format("{}", y)};
    }

    std::vector<std::string> point_cells(const Json& geometry) {
        const Json& place = member(geometry, "coordinates");
        if (member(geometry, "type") == "Polygon") {
            return polygon_cells(Json::array({place}));
        }
        if (member(geometry, "type") == "MultiPolygon") {
            return polygon_cells(place);
        }
        const bool lone =
            member(geometry, "type") == "MultiPoint" && place.is_array() && place.size() == 1;
        if (member(geometry, "type") != "Point" && !lone) {
            if (geometry.is_null()) {
                refuse("it has no geometry");
            }
            throw NotPoints(fmt::format(
                "{}, feature {}: its geometry is {}, but circa needs points or polygons",
                printable(grid_.file().name), grid_.row_count() + 1,
                in_quotes(cell_text(member(geometry, "type")))));
        }
        return position_cells(lone ? place[0] : place);
    }

    /// Empty for any other shape.
    std::string line_text(const Json& geometry) {
        const Json& given = member(geometry, "coordinates");
        const bool several = member(geometry, "type") == "MultiLineString";
        if (!several && member(geometry, "type") != "LineString") {
            return "";
        }
        if (!given.is_array()) {
            refuse("a line needs a list of points as its coordinates");
        }
        std::string text = "MULTILINESTRING (";
        for (std::size_t part = 0; part < (several ? given.size() : 1); ++part) {
            text += part > 0 ? ", (" : "(";
            for (const Json& position : several ? given[part] : given) {
                const std::vector<std::string> cells = position_cells(position);
                text += (text.back() == '(' ? "" : ", ") + cells[0] + " " + cells[1];
                text +=
                    position.size() > 2 && position[2].is_number() ? " " + position[2].dump() : "";
            }
            text += ")";
        }
        return text + ")";
    }

    std::size_t column_of(const std::string& name) {
        // The geometry says where a point is, whatever its properties are called.
        constexpr std::array taken{"x", "y", "lat", "latitude", "lon", "lng", "long", "longitude"};
        const std::string key = column_key(name);
        const auto [place, is_new] = columns_.emplace(key == "id" ? key : name, names_.size());
        if (is_new) {
            names_.push_back(std::ranges::count(taken, key) > 0 ? "property " + name : name);
        }
        if (names_.size() > limits::properties) {
            refuse(fmt::format("more than the limit of {} properties", limits::properties));
        }
        return place->second;
    }

    Grid grid_;
    bool lines_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, std::size_t> columns_;
    std::size_t cell_count_ = 0;
    std::size_t most_cells_;
    double largest_ = 0;
    bool has_polygons_ = false;
};

Table geojson_table(const TextFile& file, bool lines) {
    FeatureRows rows(file, lines);
    bool in_features = false;
    const Json rest =
        parse_json(file, "GeoJSON", [&](int depth, Json::parse_event_t event, Json& parsed) {
            using enum Json::parse_event_t;
            if (depth == 1 && event == key) {
                in_features = parsed == "features";
            }
            const bool feature = in_features && depth == 2 &&
                                 (event == object_end || event == array_end || event == value);
            if (feature) {
                rows.add(parsed);
            }
            return !feature;
        });
    const Json& type = member(rest, "type");
    if (type == "MultiPoint" && member(rest, "coordinates").is_array()) {
        for (const Json& position : rest["coordinates"]) {
            rows.add({{"type", "Point"}, {"coordinates", position}});
        }
    } else if (type == "Feature" || type == "Point") {
        rows.add(rest);
    } else if (type != "FeatureCollection") {
        file.refuse(0, std::string("this is JSON, but not a GeoJSON FeatureCollection of ") +
                           (lines ? "lines" : "points"));
    }
    return std::move(rows).finish(crs_of(rest));
}

}  // namespace

Table geojson_lines(const TextFile& file) {
    return geojson_table(file, true);
}

Table read_table(TextFile&& file, const ReadOptions& options) {
    if (options.format == "geojson" || looks_like_json(file) ||
        extension_of(file.name) == ".geojson") {
        return geojson_table(file, false);
    }
    return {std::move(file), options};
}

}  // namespace circa::host
