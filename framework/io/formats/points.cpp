/// A table with a point in each row.
#include "io/formats/edge_table.hpp"
#include "io/formats/read_table.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/axis_names.hpp"
#include "io/tables/ids.hpp"
#include "io/tables/places.hpp"

#include <fmt/format.h>

#include <set>

namespace circa::host {
namespace {

/// Coordinates would be symmetric, or have each row's least or largest on the diagonal, only by a
/// rare chance. Three points are too few to tell, unless they show both.
bool looks_like_distances(const PointSet& points) {
    const Index size = points.size();
    if (size != points.dimension || size < 3) {
        return false;
    }
    bool symmetric = true;
    bool least = true;
    bool largest = true;
    bool zero = true;
    for (Index a = 0; a < size; ++a) {
        const auto row = points.view()[a];
        zero = zero && row[a] == 0;
        for (Index b = 0; b < size; ++b) {
            symmetric = symmetric && row[b] == points.view()[b][a];
            least = least && (a == b || row[a] < row[b]);
            largest = largest && (a == b || (row[a] > row[b] && row[b] != 0));
        }
    }
    return size > 3 ? zero || least || (symmetric && largest) : symmetric && (least || largest);
}

/// Whether the labels across the top are those down the side, in any order. Half a matrix may lack
/// one of each.
bool has_same_labels_both_ways(const Table& table) {
    const Index first_row = table.has_header() ? 0 : 1;
    const Index size = table.row_count() - first_row;
    if (size < 2 || table.width() != size + 1) {
        return false;
    }
    std::vector<std::string> labels = column_texts(table, 0);
    labels.erase(labels.begin(), labels.begin() + first_row);
    const IdLookup lookup(std::move(labels));
    std::set<Index> found;
    for (Index column = 1; column <= size; ++column) {
        found.insert(lookup.find(table.has_header() ? table.name(column) : table.cell(0, column)));
    }
    found.erase(-1);
    // pandas numbers both the rows and the columns of any array.
    const bool is_numbered =
        table.has_header() ? table.name(1) == "0" : looks_numeric(table.cell(0, 0));
    return !is_numbered && size_of(found) >= std::max(2, size - 1);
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
                            "by its diagonal, this square table could be distances rather than "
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
    const bool is_unsaid = options.format.empty() && options.columns.empty();
    if (is_unsaid && has_same_labels_both_ways(roles.table())) {
        roles.table().file().refuse(
            0,
            "its rows and its columns have the same labels, so it could be distances rather than "
            "coordinates; say which with --format matrix or --format points");
    }
    TablePlaces places = table_places(roles, options, RowKind::points);
    if (is_unsaid && !places.named) {
        doubt_format(roles, places);
    }
    return places;
}

void doubt_costs_as_places(RoleTable& roles, const ReadOptions& options) {
    const Table& table = roles.table();
    const std::vector<Index> columns = roles.columns_of("coordinates");
    if (!options.format.empty() || !options.columns.empty() || !options.metric.empty() ||
        !axis_pairs(table).empty() || columns.size() < (table.has_header() ? 2U : 3U)) {
        return;
    }
    const bool has_labels = columns[0] > 0;
    if (has_labels && std::ranges::min(table.numbers(columns, "a coordinate", Sign::any)) >= 0) {
        roles.warn(fmt::format(
            "{} are read as coordinates, which --format points confirms. If they are the costs of "
            "sites, put --costs before the file's name",
            roles.titles(columns)));
    }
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
