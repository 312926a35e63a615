#include "io/tables/places.hpp"

#include "core/text/strings.hpp"
#include "io/tables/axis_names.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/leftover_columns.hpp"
#include "io/tables/place_cells.hpp"
#include "io/tables/place_checks.hpp"
#include "io/tables/place_text.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Lower is surer: bare lat and lon, then x and y, then other names for either.
int rank_of(const Table& table, const AxisPair& pair) {
    if (pair.stem.empty() && (pair.degrees || table.key(pair.x) == "x")) {
        return pair.degrees ? 0 : 1;
    }
    return pair.degrees ? 2 : 3;
}

/// Among measurements, accel_x and accel_y may be two of many, and so may east and north.
bool may_be_measurements(const Table& table, const AxisPair& pair) {
    return rank_of(table, pair) == 3 &&
           (!is_coordinate_stem(pair.stem) || pair.z || table.key(pair.x) == "east");
}

std::string columns_option(const Table& table, const AxisPair& pair) {
    return fmt::format("--columns {},{}", table.unique_title(pair.degrees ? pair.y : pair.x),
                       table.unique_title(pair.degrees ? pair.x : pair.y));
}

std::vector<Index> named_axes(RoleTable& roles, RowKind kind) {
    const Table& table = roles.table();
    std::vector<AxisPair> pairs = axis_pairs(table);
    std::erase_if(pairs, [&](const AxisPair& pair) {
        return !roles.is_free(pair.x) || !roles.is_free(pair.y) ||
               (kind == RowKind::points && may_be_measurements(table, pair));
    });
    if (pairs.empty()) {
        return {};
    }
    std::ranges::stable_sort(pairs, {}, [&](const AxisPair& pair) { return rank_of(table, pair); });
    const AxisPair& best = pairs[0];
    if (pairs.size() > 1 && rank_of(table, pairs[1]) == rank_of(table, best)) {
        table.file().refuse(
            0, fmt::format("its rows have two places; choose one, with {} or {}",
                           columns_option(table, best), columns_option(table, pairs[1])));
    }
    if (best.z) {
        roles.warn(fmt::format(
            "{0} and {1} mean the plane, so {2} is not used; for three "
            "dimensions add --columns {0},{1},{2}",
            table.unique_title(best.x), table.unique_title(best.y), table.unique_title(*best.z)));
    }
    return {best.x, best.y};
}

/// Where a reader has put each feature's geometry; none in any other table.
std::vector<Index> geometry_columns(const Table& table) {
    if (const std::optional<Index> column = own_geometry(table)) {
        return {*column};
    }
    const auto start_with = [&](const char* x, const char* y) {
        return table.width() >= 2 && table.name(0) == x && table.name(1) == y;
    };
    const bool has_geometry = table.file().unit == "feature" &&
                              (start_with("x", "y") || start_with("longitude", "latitude"));
    return has_geometry ? std::vector<Index>{0, 1} : std::vector<Index>{};
}

/// Two columns, or one with both coordinates, or none.
std::vector<Index> named_place(RoleTable& roles, RowKind kind) {
    // Columns such as lat and lon stay as they were when a geometry is converted or moved.
    if (std::vector<Index> geometry = geometry_columns(roles.table()); !geometry.empty()) {
        return geometry;
    }
    if (std::vector<Index> axes = named_axes(roles, kind); !axes.empty()) {
        return axes;
    }
    const Table& table = roles.table();
    const std::vector<Index> cells =
        roles.free_columns([&](Index column) { return holds_places(table, column); });
    if (cells.size() > 1) {
        table.file().refuse(
            0, fmt::format("{} each hold a place; choose one with --columns", roles.titles(cells)));
    }
    return cells;
}

std::vector<Index> unnamed_place(RoleTable& roles) {
    const Table& table = roles.table();
    const auto latitude = table.find({"lat", "latitude"});
    if (latitude || table.find({"lon", "lng", "long", "longitude"})) {
        table.refuse(-1, fmt::format("there is a column for the {}, but none for the {}; name the "
                                     "coordinates with --columns",
                                     latitude ? "latitude" : "longitude",
                                     latitude ? "longitude" : "latitude"));
    }
    const std::vector<Index> columns = leftover_coordinates(roles);
    if (const std::vector<AxisPair> pairs = axis_pairs(table);
        pairs.size() == 1 && !pairs[0].z && columns.size() > 2) {
        roles.warn(fmt::format("all of {} count as coordinates; if only two are, add {}",
                               roles.titles(columns), columns_option(table, pairs[0])));
    }
    return columns;
}

std::vector<Index> chosen_columns(const Table& table, const std::vector<std::string>& names) {
    std::vector<Index> columns;
    for (const std::string& name : names) {
        const Index column = table.column_called(name);
        if (std::ranges::count(columns, column) > 0) {
            throw Refusal("--columns names " + in_quotes(name) + " twice");
        }
        columns.push_back(column);
    }
    return columns;
}

/// Latitudes and longitudes, each as a number or in degrees, minutes and seconds.
std::vector<double> read_angles(const Table& table, std::span<const Index> columns) {
    CellNumbers numbers = table.cell_numbers(columns);
    std::vector<double> values;
    values.reserve(columns.size() * table.row_count());
    for (Index row = 0; row < table.row_count(); ++row) {
        for (const Axis axis : {Axis::latitude, Axis::longitude}) {
            const Index column = columns[axis == Axis::latitude ? 0 : 1];
            const std::string_view cell = table.cell(row, column);
            const bool plain = cell.find_first_not_of("0123456789.,-") == std::string_view::npos;
            const std::optional<Angle> angle = plain ? std::nullopt : parse_angle(cell);
            if (angle && angle->axis != Axis::unknown && angle->axis != axis) {
                table.refuse_cell(row, column,
                                  in_quotes(cell) +
                                      " has the other coordinate's hemisphere; are "
                                      "latitude and longitude swapped?");
            }
            values.push_back(angle ? angle->degrees
                                   : table.number(numbers, row, column, "a coordinate", Sign::any));
        }
    }
    return values;
}

TablePlaces read_axes(const Table& table, std::vector<Index> columns, const std::string& metric) {
    TablePlaces places{.degrees = columns.size() == 2 && metric == "haversine"};
    for (const AxisPair& pair : columns.size() == 2 ? axis_pairs(table) : std::vector<AxisPair>{}) {
        if (std::ranges::is_permutation(columns, std::array{pair.x, pair.y})) {
            const auto angle = parse_angle(table.cell(0, pair.y));
            places.named = true;
            places.degrees |= pair.degrees || (angle && angle->axis != Axis::unknown);
            columns = places.degrees ? std::vector{pair.y, pair.x} : columns;
        }
    }
    places.points = {places.degrees ? read_angles(table, columns)
                                    : table.numbers(columns, "a coordinate", Sign::any),
                     size_of(columns)};
    // The table's system is not that of a property in the other kind of coordinates.
    const bool table_is_projected = std::ranges::count(table.names(), "x") > 0;
    if (!own_geometry(table) && places.degrees != table_is_projected) {
        places.crs = table.crs();
    }
    places.columns = std::move(columns);
    return places;
}

TablePlaces read_places(RoleTable& roles, std::vector<Index> columns, const std::string& metric) {
    const Table& table = roles.table();
    const bool in_one_cell =
        columns.size() == 1 && !table.is_numeric(columns[0]) &&
        (holds_places(table, columns[0]) || parse_place(table.cell(0, columns[0])));
    TablePlaces places = in_one_cell ? read_place_cells(roles, columns[0], metric)
                                     : read_axes(table, std::move(columns), metric);
    if (places.degrees && (metric.empty() || metric == "haversine")) {
        check_degrees(table, places.points);
    } else if (places.degrees && std::ranges::any_of(places.points.values,
                                                     [](double v) { return std::abs(v) > 360; })) {
        places.degrees = false;  // Metres under the names lat and lon, as the metric says.
        swap_axes(places.points);
        std::ranges::reverse(places.columns);
    }
    if (agrees_with_wgs84(places.crs)) {
        places.crs.clear();
    }
    return places;
}

}  // namespace

TablePlaces table_places(RoleTable& roles, const ReadOptions& options, RowKind kind) {
    std::vector<Index> columns = options.columns.empty()
                                     ? named_place(roles, kind)
                                     : chosen_columns(roles.table(), options.columns);
    if (columns.empty()) {
        columns = unnamed_place(roles);
    }
    TablePlaces places = read_places(roles, std::move(columns), options.metric);
    for (const Index column : places.columns) {
        roles.assign("coordinates", column);
    }
    warn_of_stray_origin(roles, places);
    if (const std::string warning = distortion_warning(places.crs); !warning.empty()) {
        roles.warn(warning);
    }
    return places;
}

std::optional<TablePlaces> incidental_places(RoleTable roles) {
    try {
        std::vector<Index> columns = named_place(roles, RowKind::locations);
        return columns.empty() ? std::nullopt
                               : std::optional(read_places(roles, std::move(columns), ""));
    } catch (const Refusal&) {
        return std::nullopt;
    }
}

bool names_degrees(const Table& table) {
    if (const std::vector<Index> geometry = geometry_columns(table); geometry.size() == 2) {
        return table.name(geometry[0]) == "longitude";
    }
    return std::ranges::any_of(axis_pairs(table), &AxisPair::degrees);
}

std::string describe_columns(const Table& table, std::span<const Index> columns) {
    return (columns.size() == 1 ? "column " : "columns ") + table.title_list(columns, false);
}

}  // namespace circa::host
