/// A table of from, to and distance: directed, and taken as given.
#include "core/text/strings.hpp"
#include "io/formats/edge_table.hpp"
#include "io/formats/readers.hpp"
#include "io/tables/limits.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// A pair that no row lists is NaN.
DistanceMatrix listed_distances(const Table& table, const NamedEdges& pairs) {
    const std::int64_t size = pairs.list.vertex_count;
    if (size > limits::matrix_side) {
        table.file().refuse(0, fmt::format("pairs may have at most {} ids", limits::matrix_side));
    }
    // Checked before the memory is taken. A few missing pairs are named later.
    if (size * (size - 1) / 4 > table.row_count()) {
        table.file().refuse(0, fmt::format("it has {} for {} ids, far from one for each pair; for "
                                           "shortest paths along them, give --format edges",
                                           counted(table.row_count(), "row"), size));
    }
    DistanceMatrix matrix{std::vector<double>(size * size, NAN), static_cast<Index>(size)};
    for (Index row = 0; row < table.row_count(); ++row) {
        const Edge& pair = pairs.list.edges[row];
        double& distance = matrix.at(pair.a, pair.b);
        if (!std::isnan(distance) && distance != pair.length) {
            table.refuse(row, "an earlier line gives this pair another distance");
        }
        distance = pair.length;
    }
    return matrix;
}

/// A pair that is listed in one direction has the same distance in the other.
void fill_other_directions(RoleTable& roles, DistanceMatrix& matrix,
                           const std::vector<std::string>& ids) {
    std::int64_t filled = 0;
    bool any_has_both = false;
    for (Index a = 0; a < matrix.size; ++a) {
        matrix.at(a, a) = 0;
        for (Index b = 0; b < a; ++b) {
            double& there = matrix.at(a, b);
            double& back = matrix.at(b, a);
            if (std::isnan(there) && std::isnan(back)) {
                roles.table().file().refuse(
                    0, fmt::format("no row has the pair {} and {}; add it, or give --format edges "
                                   "for shortest paths along the rows",
                                   in_quotes(ids[b]), in_quotes(ids[a])));
            }
            if (std::isnan(there) || std::isnan(back)) {
                there = back = std::fmax(there, back);
                ++filled;
            } else {
                any_has_both = true;
            }
        }
    }
    if (filled > 0 && any_has_both) {
        roles.warn(fmt::format("for {}, the one direction that is listed serves for both",
                               counted(filled, "pair")));
    }
}

}  // namespace

Space read_pairs(TextFile&& file, const ReadOptions& options) {
    RoleTable roles = read_edge_table(std::move(file), options);
    if (!roles.column_of("distance") && !roles.by_elimination("distance", roles.free_amounts())) {
        roles.table().file().refuse(
            0, "no column holds the distance; name it with --use distance=COLUMN");
    }
    NamedEdges pairs = named_edges(roles, true);
    DistanceMatrix matrix = listed_distances(roles.table(), pairs);
    fill_other_directions(roles, matrix, pairs.ids);
    check_components(roles.table().file(), matrix, pairs.ids);
    Space space{.data = std::move(matrix), .ids = std::move(pairs.ids)};
    roles.report(space.notes);
    return space;
}

}  // namespace circa::host
