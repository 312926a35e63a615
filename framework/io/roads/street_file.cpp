#include "io/roads/street_file.hpp"

#include "core/text/strings.hpp"
#include "io/formats/read_table.hpp"
#include "io/roads/drawn_lines.hpp"
#include "io/roads/length_units.hpp"
#include "io/roads/loose_ends.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/json_file.hpp"
#include "io/tables/numbers.hpp"
#include "io/tables/place_checks.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::host {
namespace {

Table table_of_lines(Source source, const ReadOptions& options) {
    constexpr std::size_t looked_at = 1U << 20U;
    if (auto* file = std::get_if<TextFile>(&source); file != nullptr && looks_like_json(*file)) {
        source = geojson_lines(*file);
    } else if (file != nullptr && lower_case(file->text.substr(0, looked_at)).find("linestring") !=
                                      std::string::npos) {
        source = Table(std::move(*file),
                       {.delimiter = options.delimiter, .decimal_mark = options.decimal_mark});
    }
    auto* table = std::get_if<Table>(&source);
    if (table == nullptr || !column_of_lines(*table)) {
        throw Refusal(
            "the network has no lines with coordinates, so the clients and the sites each need a "
            "column \"node\"; for another name, add --use node=COLUMN and --use site-node=COLUMN");
    }
    return std::move(*table);
}

/// Converted if they name another system, and refused if that fails.
Table lines_in_system(Source source, InputFiles& files, const std::string& wanted) {
    Table table = table_of_lines(std::move(source), files.reading());
    const bool fits = wanted.empty() || is_same_system(table.crs(), wanted);
    if (!fits && files.can_reproject("network")) {
        return table_of_lines(files.open("network", {.crs = wanted, .lines = true}),
                              files.reading());
    }
    if (!fits && (!table.crs().empty() || table.file().unit == "feature")) {
        table.file().refuse(
            0, fmt::format(
                   "its lines are not in the coordinate system of the clients. To convert them, {}",
                   gis_advice));
    }
    return table;
}

void settle_axes(RoleTable& lines, StreetMap& map) {
    bool fit_degrees = true;
    for (std::size_t i = 0; i < map.vertices.values.size(); i += 2) {
        fit_degrees = fit_degrees && std::abs(map.vertices.values[i]) <= 360 &&
                      std::abs(map.vertices.values[i + 1]) <= 90;
    }
    if (map.degrees && !fit_degrees) {
        lines.table().file().refuse(
            0, "the clients are in degrees, but these lines are not longitudes and latitudes");
    } else if (map.degrees) {
        swap_axes(map.vertices);
    } else if (fit_degrees && lines.table().crs().empty()) {
        lines.warn(
            "its coordinates are taken as a plane, as the clients' are; name those longitude and "
            "latitude if they are degrees");
    }
}

/// In an export of OpenStreetMap, only a few tunnels have a tag of that name.
std::optional<Index> length_column(RoleTable& lines, std::span<const Index> rows) {
    const std::optional<Index> column = lines.by_name("length", {"length"});
    if (column && !lines.is_chosen("length") && std::ranges::any_of(rows, [&](Index row) {
            return looks_missing(lines.table().cell(row, *column));
        })) {
        lines.warn(
            lines.titles({&*column, 1}) +
            " has empty cells, so the lines are measured as drawn; --use length= confirms that");
        lines.release("length");
    }
    return lines.column_of("length");
}

/// A row's length is shared among its segments in proportion to their drawn lengths. Returns the
/// unit.
std::string set_lengths(RoleTable& lines, DrawnLines& drawn, std::span<const double> segments,
                        DirectionUse use) {
    const Table& table = lines.table();
    std::vector<double> measured(table.row_count());
    for (std::size_t road = 0; road < segments.size(); ++road) {
        measured[drawn.rows[road]] += segments[road];
    }
    const std::optional<Index> column = length_column(lines, drawn.rows);
    const Directions directions(lines, use, column);
    std::string unit = drawn.map.degrees ? "km" : "";
    std::vector<double> given = measured;
    if (column) {
        CellNumbers numbers = table.cell_numbers({&*column, 1});
        for (Index last = -1; const Index row : drawn.rows) {
            if (std::exchange(last, row) != row) {
                given[row] =
                    table.number(numbers, row, *column, "a length",
                                 directions.has_signed_lengths() ? Sign::any : Sign::not_negative);
            }
        }
        unit = check_length_column(lines, *column, given, measured, unit);
    }
    for (std::size_t i = 0; i < segments.size(); ++i) {
        const Index row = drawn.rows[i];
        const auto part = [&](double whole) {
            if (whole == infinity || !column) {
                return whole < infinity ? segments[i] : infinity;
            }
            return measured[row] > 0 ? whole * (segments[i] / measured[row]) : 0;
        };
        const auto [forward, backward] = directions.lengths(row, given[row]);
        drawn.map.graph.roads[i].forward = part(forward);
        drawn.map.graph.roads[i].backward = part(backward);
    }
    return unit;
}

/// Returns how many it joined.
Index treat_loose_ends(RoleTable& lines, DrawnLines& drawn, std::span<const double> segments,
                       std::optional<double> join) {
    // A gap of a metre is a slip of the pen. A plane has no known unit, so there it is a hundredth
    // of a usual segment.
    const double per_unit = drawn.map.degrees ? 1000 : 1;
    const double slip = drawn.map.degrees ? 1
                                          : std::accumulate(segments.begin(), segments.end(), 0.0) /
                                                size_of(segments) / 100;
    const std::vector<LooseEnd> ends =
        find_loose_ends(drawn.map, drawn.lines, join.value_or(slip) / per_unit);
    if (join) {
        join_loose_ends(drawn.map, ends);
    } else if (!ends.empty()) {
        const Table& table = lines.table();
        const double widest = per_unit * std::ranges::max(ends, {}, [](const LooseEnd& end) {
                                             return end.target.distance;
                                         }).target.distance;
        lines.warn(fmt::format(
            "{0} on or next to another line without a point in common, such as that of {1} {2} at "
            "{1} {3}; to join them, add --join {4:.1g}",
            ends.size() > 1 ? fmt::format("{} ends of lines lie", ends.size())
                            : "the end of a line lies",
            table.file().unit, table.line(drawn.rows[ends[0].road]),
            table.line(drawn.rows[ends[0].target.road]), std::max(2 * widest, slip / 100)));
    }
    return join ? size_of(ends) : 0;
}

Streets streets_of_lines(Table table, const RoadOptions& options, bool degrees, ReadNotes& notes) {
    RoleTable lines(std::make_shared<const Table>(std::move(table)), options.files->reading().use,
                    {"length"});
    const Index column = column_of_lines(lines.table()).value_or(0);
    lines.assign("lines", column);
    DrawnLines drawn = draw_lines(lines.table(), column, !options.is_released_reading);
    drawn.map.degrees = degrees;
    settle_axes(lines, drawn.map);
    const std::vector<double> segments = drawn.map.segment_lengths();
    std::string unit = set_lengths(lines, drawn, segments, options.directions);
    options.files->request().watch("reading the roads");
    const Index joined = treat_loose_ends(lines, drawn, segments, options.join);
    lines.report(notes);
    std::string text = counted(lines.table().row_count() - drawn.skipped, "line");
    text += drawn.skipped > 0
                ? fmt::format(", without {} of other shapes", counted(drawn.skipped, "row"))
                : "";
    text += drawn.crossings > 0
                ? fmt::format(", with {} on two levels", counted(drawn.crossings, "crossing"))
                : "";
    text += joined > 0 ? fmt::format(", with {} joined", counted(joined, "loose end")) : "";
    return {std::move(drawn.map), text, std::move(unit)};
}

/// A reader gives each road its speeds.
Streets streets_of_map(StreetMap map, const RoadOptions& options) {
    const RoleChoices& use = options.files->reading().use;
    const std::string wanted = use.contains("length") ? use.at("length") : "";
    const std::string unit = wanted.empty() ? "km" : unit_in_name(wanted);
    if (unit != "km" && unit != "min") {
        throw Refusal("on OpenStreetMap, --use length= takes kilometres or minutes, but got " +
                      in_quotes(wanted));
    }
    if (options.join) {
        throw Refusal(
            "--join is for lines; the roads of OpenStreetMap say themselves where they meet");
    }
    const std::vector<double> lengths = map.segment_lengths();
    for (std::size_t i = 0; i < lengths.size(); ++i) {
        for (double* way : {&map.graph.roads[i].forward, &map.graph.roads[i].backward}) {
            const double open = unit == "km" ? lengths[i] : 60 * lengths[i] / *way;
            *way = *way > 0 ? open : infinity;
        }
    }
    std::string text = counted(size_of(lengths), "segment") + " " + printable(map.profile);
    return {std::move(map), std::move(text), unit};
}

}  // namespace

Streets read_streets(const RoadOptions& options, bool degrees, const std::string& crs,
                     ReadNotes& notes) {
    Source source = options.files->open("network", options.wishes());
    if (auto* map = std::get_if<StreetMap>(&source)) {
        if (!degrees) {
            throw Refusal(
                "OpenStreetMap is in degrees, so the clients and the sites need columns lat and "
                "lon, or a GIS file in degrees");
        }
        return streets_of_map(std::move(*map), options);
    }
    options.require_no_profile();
    return streets_of_lines(lines_in_system(std::move(source), *options.files,
                                            degrees && crs.empty() ? CIRCA_CRS_DEGREES : crs),
                            options, degrees, notes);
}

}  // namespace circa::host
