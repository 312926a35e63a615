/// An undirected graph as a table of its edges.
#include "io/formats/edge_table.hpp"
#include "io/formats/readers.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// A graph has one length for an edge, and takes the last. In a multigraph, which NetworkX saves
/// with a column "key", the rows are parallel ways, and the shortest counts.
void settle_repeats(RoleTable& roles, std::vector<Edge>& edges) {
    const bool is_multigraph = roles.table().find({"key"}).has_value();
    std::vector<std::tuple<Index, Index, Index>> rows;
    rows.reserve(edges.size());
    for (const Edge& edge : edges) {
        rows.emplace_back(std::min(edge.a, edge.b), std::max(edge.a, edge.b), size_of(rows));
    }
    std::ranges::sort(rows);
    bool has_warned = false;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const auto [low, high, later] = rows[i];
        const auto [other_low, other_high, earlier] = rows[i - 1];
        if (low != other_low || high != other_high || low == high ||
            edges[earlier].length == edges[later].length) {
            continue;
        }
        const bool is_way_back = edges[earlier].a != edges[later].a;
        if (!std::exchange(has_warned, true)) {
            roles.warn(fmt::format("lines {} and {} {}, and the {} counts{}",
                                   roles.table().line(earlier), roles.table().line(later),
                                   is_way_back ? "give one edge a length in each direction"
                                               : "repeat an edge with another length",
                                   is_multigraph ? "shortest" : "last",
                                   is_way_back ? "; --format pairs keeps both" : ""));
        }
        if (is_multigraph) {
            edges[later].length = std::min(edges[later].length, edges[earlier].length);
        }
    }
}

}  // namespace

Space read_edges(TextFile&& file, const ReadOptions& options) {
    RoleTable roles = read_edge_table(std::move(file), options);
    NamedEdges edges = named_edges(roles, false);
    if (roles.column_of("distance")) {
        settle_repeats(roles, edges.list.edges);
    } else if (const auto amounts = roles.free_amounts();
               !amounts.empty() && !roles.is_chosen("distance")) {
        roles.warn(fmt::format("every edge has the length 1; for another, add {}",
                               use_option("distance", roles.table(), amounts[0])));
    }
    Space space{.data = std::move(edges.list), .ids = std::move(edges.ids)};
    roles.report(space.notes);
    return space;
}

}  // namespace circa::host
