/// A table with a point in each row.
#include "formats/edge_table.hpp"
#include "formats/read_table.hpp"
#include "formats/readers.hpp"
#include "tables/ids.hpp"
#include "tables/places.hpp"

#include <set>

namespace circa::host {
namespace {

bool looks_like_distances(const PointSet& points) {
    if (points.size() != points.dimension || points.size() < 4) {
        return false;
    }
    for (Index point = 0; point < points.size(); ++point) {
        if (points.view()[point][point] != 0) {
            return false;
        }
    }
    return true;
}

/// Whether the first two columns hold the same ids, and there is a row for about every pair of
/// them.
bool lists_all_pairs(const Table& table) {
    constexpr std::size_t fewest_ids = 4;
    constexpr Index widest = 4;
    const auto rows = static_cast<std::size_t>(table.row_count());
    std::set<std::string_view> ids;
    for (Index row = 0; row < table.row_count() && table.width() <= widest; ++row) {
        ids.insert({table.cell(row, 0), table.cell(row, 1)});
        if (ids.size() * (ids.size() - 1) / 2 > rows) {
            return false;
        }
    }
    const std::size_t size = ids.size();
    return table.width() > 2 && size >= fewest_ids &&
           (rows == size * size || rows == size * (size - 1) || rows == size * (size - 1) / 2 ||
            rows == size * (size + 1) / 2);
}

/// Columns that were only left over may be distances rather than coordinates.
void doubt_format(RoleTable& roles, const TablePlaces& places) {
    const Table& table = roles.table();
    if (looks_like_distances(places.points)) {
        table.file().refuse(0,
                            "this square table with a zero diagonal could be distances or "
                            "coordinates; say which with --format matrix or --format points");
    }
    if (names_two_ends(table) && places.points.dimension <= 3) {
        table.file().refuse(
            0,
            "its rows look like pairs, not points; give --format pairs for "
            "distances as they are, --format edges for a network, or --format points");
    }
    if (lists_all_pairs(table)) {
        roles.warn("its rows are read as points; if they are pairs, give --format pairs");
    }
}

}  // namespace

TablePlaces places_of_points(RoleTable& roles, const ReadOptions& options) {
    TablePlaces places = table_places(roles, options, RowKind::points);
    if (options.format.empty() && options.columns.empty() && !places.named) {
        doubt_format(roles, places);
    }
    return places;
}

Space points_of_table(RoleTable& roles, const ReadOptions& options) {
    TablePlaces places = places_of_points(roles, options);
    if (const std::vector<Index> ids = id_candidates(roles);
        !roles.is_chosen("id") && !ids.empty()) {
        roles.assign("id", ids[0]);
    }
    const std::optional<Index> id = roles.column_of("id");
    Space space{.data = std::move(places.points),
                .ids = id ? column_texts(roles.table(), *id) : std::vector<std::string>{},
                .formula = places.formula(),
                .detail = describe_columns(roles.table(), places.columns),
                .rows = roles.rows(),
                .crs = places.crs};
    roles.report(space.notes);
    return space;
}

Space read_points(TextFile&& file, const ReadOptions& options) {
    check_role_choices(options.use, {"id"});
    RoleTable roles(std::make_shared<const Table>(read_table(std::move(file), options)),
                    options.use, {"id"});
    roles.ignore_result_columns();
    return points_of_table(roles, options);
}

}  // namespace circa::host
