#pragma once

#include "io/input/source_data.hpp"
#include "io/text/json.hpp"
#include "report/sheets/sheet.hpp"

#include <fmt/format.h>

namespace circa::host {

/// Adds the user's own cells of a row. One whose name is taken, and that says something else, gets
/// the suffix "_input".
inline void add_own_cells(const OwnColumns& own, Index row, Json& properties) {
    const CellRow cells = own.cells(row);
    for (std::size_t column = 0; column < cells.size(); ++column) {
        const auto& [text, number, measure] = cells[column];
        const Json blank_or_text = text.empty() ? Json() : Json(text);
        const Json value = std::isfinite(number) ? Json(number) : blank_or_text;
        const std::string& name = own.titles()[column];
        if (!name.empty() && properties.emplace(name, Json(value)).first.value() != value) {
            properties.emplace(name + "_input", Json(value));
        }
    }
}

/// Writes GeoJSON (RFC 7946).
class FeatureWriter {
public:
    explicit FeatureWriter(const SourceData& source) : source_(source) {
        // Without a system, a map would take plane coordinates for degrees.
        const std::string name =
            source.crs.empty() ? R"(LOCAL_CS["plane",UNIT["unit",1]])" : source.crs;
        const std::string crs = fmt::format(
            R"("crs": {{"type": "name", "properties": {{"name": {}}}}}, )", compact_json(name));
        text_ = fmt::format(R"({{"type": "FeatureCollection", {}"features": [)",
                            source.in_degrees && source.crs.empty() ? "" : crs);
    }

    void add_point(Index place, const Json& properties) {
        add_point(source_.places.view()[place], properties);
    }

    void add_point(std::span<const double> place, const Json& properties) {
        const auto [x, y] = position(place);
        add("Point", fmt::format("[{},{}]", x, y), properties);
    }

    void add_line(Index from, Index to, const Json& properties) {
        add_line(source_.places.view()[from], source_.places.view()[to], properties);
    }

    void add_line(std::span<const double> from, std::span<const double> to,
                  const Json& properties) {
        const auto [x, y] = position(from);
        const auto [end_x, end_y] = position(to);
        if (!source_.in_degrees || std::abs(end_x - x) <= 180 || std::abs(end_x - x) == 360) {
            add("LineString", fmt::format("[[{},{}],[{},{}]]", x, y, end_x, end_y), properties);
            return;
        }
        // The short way crosses the antimeridian, where section 3.1.9 cuts a line.
        const double edge = std::copysign(180.0, x);
        const double crossing = y + (end_y - y) * (edge - x) / (end_x + 2 * edge - x);
        add("MultiLineString",
            fmt::format("[[[{},{}],[{},{}]],[[{},{}],[{},{}]]]", x, y, edge, crossing, -edge,
                        crossing, end_x, end_y),
            properties);
    }

    std::string finish() && { return std::move(text_) + "\n]}\n"; }

private:
    std::pair<double, double> position(std::span<const double> given) const {
        return source_.in_degrees ? std::pair(std::remainder(given[1], 360.0), given[0])
                                  : std::pair(given[0], given[1]);
    }

    void add(const char* type, const std::string& coordinates, const Json& properties) {
        text_ += text_.back() == '[' ? "\n" : ",\n";
        text_ += fmt::format(
            R"({{"type":"Feature","geometry":{{"type":"{}","coordinates":{}}},"properties":{}}})",
            type, coordinates, compact_json(properties));
    }

    const SourceData& source_;
    std::string text_;
};

}  // namespace circa::host
