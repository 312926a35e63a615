/// GeoJSON (RFC 7946). Each feature is turned into a row as soon as it is parsed, so a large file
/// never stands in memory as a tree.
#include "formats/read_table.hpp"

#include "tables/coordinate_system.hpp"
#include "tables/json_file.hpp"
#include "tables/limits.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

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
    explicit FeatureRows(const TextFile& file)
        : grid_(TextFile{file.name, "", "feature"}), most_cells_(4 * file.text.size()) {}

    void add(const Json& feature) {
        const Json& geometry =
            member(feature, "type") == "Point" ? feature : member(feature, "geometry");
        const Json& place = member(geometry, "coordinates");
        const bool lone =
            member(geometry, "type") == "MultiPoint" && place.is_array() && place.size() == 1;
        if (member(geometry, "type") != "Point" && !lone) {
            if (geometry.is_null()) {
                refuse("it has no geometry");
            }
            throw NotPoints(
                fmt::format("{}, feature {}: its geometry is {}, and not a point. For a point "
                            "inside each shape, {}",
                            printable(grid_.file().name), grid_.row_count() + 1,
                            in_quotes(cell_text(member(geometry, "type"))), gis_advice));
        }
        const Json& position = lone ? place[0] : place;
        if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
            !position[1].is_number()) {
            refuse("a point needs two numbers as its coordinates");
        }
        largest_ = std::max(
            {largest_, std::abs(position[0].get<double>()), std::abs(position[1].get<double>())});
        std::vector<std::string> cells{position[0].dump(), position[1].dump()};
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
        names_[0] = projected ? "x" : "longitude";
        names_[1] = projected ? "y" : "latitude";
        return {std::move(grid_), std::move(names_), projected ? crs : ""};
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        grid_.file().refuse(grid_.row_count() + 1, cause);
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
    std::vector<std::string> names_{"", ""};
    std::unordered_map<std::string, std::size_t> columns_;
    std::size_t cell_count_ = 0;
    std::size_t most_cells_;
    double largest_ = 0;
};

Table geojson_table(const TextFile& file) {
    FeatureRows rows(file);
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
        file.refuse(0, "this is JSON, but not a GeoJSON FeatureCollection of points");
    }
    return std::move(rows).finish(crs_of(rest));
}

}  // namespace

Table read_table(TextFile&& file, const ReadOptions& options) {
    if (options.format == "geojson" || looks_like_json(file) ||
        extension_of(file.name) == ".geojson") {
        return geojson_table(file);
    }
    return {std::move(file), options};
}

}  // namespace circa::host
