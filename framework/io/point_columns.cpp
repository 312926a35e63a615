#include "io/point_columns.hpp"

#include "text/strings.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace circa::host {
namespace {

bool is_latitude(const std::string& key) {
    return key == "lat" || key == "latitude";
}

bool is_longitude(const std::string& key) {
    return key == "lon" || key == "lng" || key == "long" || key == "longitude";
}

bool is_id_name(const std::string& key) {
    static const std::set<std::string> names{
        "id",       "ids",       "name",       "index", "idx",    "row",
        "rownames", "row.names", "row_number", "rowid", "fid",    "objectid",
        "no",       "no.",       "nr",         "nr.",   "number", "unnamed:_0",
        "client",   "customer",  "facility",   "site",  "#"};
    return names.contains(key) || key.ends_with("_id");
}

bool counts_rows(const Table& table, Index column) {
    const std::int64_t first = table.cell(0, column) == "0" ? 0 : 1;
    for (Index row = 0; row < table.row_count(); ++row) {
        if (parse_integer(table.cell(row, column)) != first + row) {
            return false;
        }
    }
    return true;
}

/// A column that counts the rows is no coordinate, if two others remain. In a few rows it could do
/// so by chance, which is only worth a question if it comes first.
void drop_row_numbers(const Table& table, std::vector<Index>& columns, Space& space) {
    constexpr Index convincing_rows = 6;
    const auto counter = std::ranges::find_if(columns, [&](Index column) {
        return (column == 0 || table.row_count() >= convincing_rows) && counts_rows(table, column);
    });
    if (columns.size() < 3 || table.row_count() < 3 || counter == columns.end()) {
        return;
    }
    if (table.row_count() < convincing_rows) {
        table.file().refuse(
            0,
            "column 1 could be a row number or a coordinate; name the coordinates with --columns");
    }
    space.warnings.push_back(
        fmt::format("{}: column {} counts the rows, so it is not used as a coordinate; --columns "
                    "overrides that",
                    printable(table.file().name), *counter + 1));
    columns.erase(counter);
}

std::vector<Index> detect_columns(const Table& table, std::span<const Index> reserved,
                                  Space& space) {
    const auto latitude = table.find({"lat", "latitude"});
    const auto longitude = table.find({"lon", "lng", "long", "longitude"});
    const auto x = table.find({"x"});
    const auto y = table.find({"y"});
    if (latitude && longitude) {
        return {*latitude, *longitude};
    }
    if (x && y) {
        if (table.find({"z"})) {
            space.warnings.push_back(printable(table.file().name) +
                                     ": x and y mean the plane, so z "
                                     "is not used; for three dimensions add --columns x,y,z");
        }
        return {*x, *y};
    }
    if (latitude || longitude) {
        table.refuse(-1, fmt::format("there is a column for the {}, but none for the {}; name the "
                                     "coordinates with --columns",
                                     latitude ? "latitude" : "longitude",
                                     latitude ? "longitude" : "latitude"));
    }
    std::vector<Index> columns;
    for (Index column = 0; column < table.width(); ++column) {
        if (!is_id_column(table, column) && !is_label_column(table, column) &&
            std::ranges::count(reserved, column) == 0 && table.is_numeric(column)) {
            columns.push_back(column);
        }
    }
    if (columns.empty()) {
        table.file().refuse(0,
                            "no column holds coordinates; name them with --columns, or give "
                            "another --format");
    }
    drop_row_numbers(table, columns, space);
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

void check_degrees(const Table& table, const PointSet& points) {
    for (Index row = 0; row < points.size(); ++row) {
        const auto place = points.view()[row];
        if (std::abs(place[0]) > 90) {
            table.refuse(row, fmt::format("the latitude {} is beyond 90 degrees; are latitude and "
                                          "longitude swapped?",
                                          place[0]));
        }
        if (std::abs(place[1]) > 360) {
            table.refuse(row, fmt::format("the longitude {} is beyond 360 degrees", place[1]));
        }
    }
}

std::string describe_columns(const Table& table, std::span<const Index> columns) {
    constexpr std::size_t most_shown = 8;
    std::string text = columns.size() == 1 ? "column " : "columns ";
    for (std::size_t i = 0; i < std::min(columns.size(), most_shown); ++i) {
        text += (i > 0 ? ", " : "") + printable(table.title(columns[i]));
    }
    return columns.size() > most_shown
               ? fmt::format("{} and {} more", text, columns.size() - most_shown)
               : text;
}

}  // namespace

bool is_id_column(const Table& table, Index column) {
    const bool untitled = table.has_header() && column == 0 && table.key(0).empty();
    return untitled || is_id_name(table.key(column));
}

bool is_label_column(const Table& table, Index column) {
    static const std::set<std::string> names{"label", "labels",   "class",   "cluster",
                                             "group", "category", "species", "target"};
    return names.contains(table.key(column));
}

std::optional<Index> id_column(const Table& table, std::span<const Index> taken) {
    std::optional<Index> chosen = table.find({"id"});
    for (Index column = 0; column < table.width() && !chosen; ++column) {
        if (std::ranges::count(taken, column) == 0 && !table.key(column).empty() &&
            is_id_column(table, column)) {
            chosen = column;
        }
    }
    const bool names_first =
        is_id_column(table, 0) || (!is_label_column(table, 0) && !table.is_numeric(0));
    return !chosen && names_first && std::ranges::count(taken, 0) == 0 ? 0 : chosen;
}

Space table_points(const Table& table, const ReadOptions& options,
                   std::span<const Index> reserved) {
    Space space;
    std::vector<Index> columns = options.columns.empty() ? detect_columns(table, reserved, space)
                                                         : chosen_columns(table, options.columns);
    const bool pair = columns.size() == 2;
    if (pair && is_longitude(table.key(columns[0])) && is_latitude(table.key(columns[1]))) {
        std::swap(columns[0], columns[1]);
    }
    if (pair && is_latitude(table.key(columns[0])) && is_longitude(table.key(columns[1]))) {
        space.formula = Formula::haversine;
    }
    PointSet points{table.numbers(columns, "a coordinate", Sign::any), size_of(columns)};
    if (options.metric.empty() ? space.formula == Formula::haversine
                               : pair && options.metric == "haversine") {
        check_degrees(table, points);
    }
    space.data = std::move(points);
    const std::optional<Index> ids = id_column(table, columns);
    for (Index row = 0; ids && row < table.row_count(); ++row) {
        space.ids.emplace_back(table.cell(row, *ids));
    }
    space.columns = columns;
    space.detail = describe_columns(table, columns);
    return space;
}

}  // namespace circa::host
