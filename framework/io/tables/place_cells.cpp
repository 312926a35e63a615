#include "io/tables/place_cells.hpp"

#include "core/text/strings.hpp"
#include "io/tables/axis_names.hpp"
#include "io/tables/coordinate_system.hpp"
#include "io/tables/inner_point.hpp"
#include "io/tables/place_text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

using Order = PlaceText::Order;

/// What a name like lat_lon or lonlat says of the order.
Order named_order(const Table& table, Index column) {
    const std::string name = lower_case(table.name(column));
    const std::size_t latitude = name.find("lat");
    const std::size_t longitude = std::min(name.find("lon"), name.find("lng"));
    if (latitude == std::string::npos || longitude == std::string::npos) {
        return Order::unknown;
    }
    return latitude < longitude ? Order::latitude_first : Order::x_first;
}

std::array<double, 2> largest_magnitudes(const PointSet& points) {
    std::array<double, 2> largest{};
    for (std::size_t i = 0; i < points.values.size(); ++i) {
        largest.at(i % 2) = std::max(largest.at(i % 2), std::abs(points.values[i]));
    }
    return largest;
}

/// Maps copy a place as "lat, lon"; JSON, in square brackets, and R's sf have the other order.
Order order_of_degrees(RoleTable& roles, Index column, std::array<double, 2> largest) {
    if (largest[0] > 90 || largest[1] > 90) {
        return largest[0] > 90 ? Order::x_first : Order::latitude_first;
    }
    const std::string_view cell = roles.table().cell(0, column);
    const bool x_first = cell.starts_with('[') || cell.starts_with('c');
    roles.warn(fmt::format("{} is read as {}; call it lat_lon or lon_lat to say which comes first",
                           roles.titles({&column, 1}),
                           x_first ? "longitude and latitude" : "latitude and longitude"));
    return x_first ? Order::x_first : Order::latitude_first;
}

/// Fills the points in the cells' own order, and returns the first cell.
PlaceText parse_cells(RoleTable& roles, Index column, PointSet& points) {
    const Table& table = roles.table();
    bool has_polygons = false;
    PlaceText first;
    for (Index row = 0; row < table.row_count(); ++row) {
        const std::string_view cell = table.cell(row, column);
        const std::optional<PlaceText> place = parse_place(cell);
        if (!place) {
            table.refuse_cell(row, column,
                              cell.empty()
                                  ? "expected a place, but the cell is empty"
                                  : fmt::format("expected a point, but found {}", in_quotes(cell)));
        }
        first = row == 0 ? *place : first;
        if (place->order != first.order || place->srid != first.srid) {
            table.refuse_cell(row, column, "this place is not in the form of the first one");
        }
        points.values.insert(points.values.end(), place->values.begin(), place->values.end());
        has_polygons = has_polygons || place->is_polygon;
    }
    if (has_polygons) {
        roles.warn(polygons_as_points);
    }
    return first;
}

/// From the SRID in the cells, or else from the table; empty if neither names one.
std::string crs_of_cells(const Table& table, Index column, const PlaceText& first) {
    if (first.srid == 0) {
        return column == own_geometry(table) && table.crs() != unnamed_crs ? table.crs() : "";
    }
    const std::string crs = fmt::format("urn:ogc:def:crs:EPSG::{}", first.srid);
    if (has_unusual_angles(crs)) {
        table.refuse_cell(
            0, column,
            crs_label(crs) + " is not in degrees from Greenwich; convert the places to EPSG:4326");
    }
    return crs;
}

}  // namespace

std::optional<Index> own_geometry(const Table& table) {
    const auto found = std::ranges::find(table.names(), "geometry");
    const auto column = static_cast<Index>(found - table.names().begin());
    // A reader gives a feature's place as two columns, so there this is only a property.
    const bool is_place = !table.crs().empty() && table.file().unit != "feature";
    return is_place && found != table.names().end() && holds_places(table, column)
               ? std::optional(column)
               : std::nullopt;
}

bool holds_places(const Table& table, Index column) {
    Index row = 0;
    while (row + 1 < table.row_count() && looks_missing(table.cell(row, column))) {
        ++row;
    }
    const std::string_view cell = table.cell(row, column);
    if (looks_like_wkt(cell)) {
        return true;
    }
    const std::optional<PlaceText> place = parse_place(cell);
    if (!place || (looks_numeric(cell) && table.is_numeric(column))) {
        return false;
    }
    const std::vector<std::string> words = column_words(table.name(column));
    return place->order != Order::unknown || std::ranges::count(cell, '.') == 2 ||
           named_order(table, column) != Order::unknown ||
           std::ranges::any_of(words, is_coordinate_stem);
}

TablePlaces read_place_cells(RoleTable& roles, Index column, const std::string& metric) {
    const Table& table = roles.table();
    TablePlaces places{.points = {{}, 2}, .named = true, .columns = {column}};
    const PlaceText first = parse_cells(roles, column, places.points);
    const std::array<double, 2> largest = largest_magnitudes(places.points);
    const Order named = named_order(table, column);
    Order order = first.order != Order::unknown ? first.order : named;
    places.crs = crs_of_cells(table, column, first);
    const bool fit_degrees =
        std::min(largest[0], largest[1]) <= 90 && std::max(largest[0], largest[1]) <= 180;
    if (first.srid != 0 || (!places.crs.empty() && metric.empty())) {
        places.degrees = is_in_degrees(places.crs, std::max(largest[0], largest[1]));
    } else if (first.order == Order::latitude_first || named != Order::unknown) {
        places.degrees = true;
    } else if (!metric.empty()) {
        places.degrees = metric == "haversine";
    } else if (const std::vector<AxisPair> copies = axis_pairs(table);
               column == own_geometry(table) && !copies.empty()) {
        // The geometry was most likely made from these columns.
        places.degrees = fit_degrees && std::ranges::any_of(copies, &AxisPair::degrees);
    } else if (fit_degrees) {
        places.degrees = true;
        roles.warn(
            fmt::format("{} is taken to be in degrees; --metric haversine confirms that, "
                        "and --metric euclidean means the plane",
                        roles.titles({&column, 1})));
    }
    if (places.degrees && order == Order::unknown) {
        order = order_of_degrees(roles, column, largest);
    }
    if (places.degrees && order == Order::x_first) {
        swap_axes(places.points);
    }
    return places;
}

}  // namespace circa::host
