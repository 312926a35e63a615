/// A table with a row for each edge or pair: two ends, and perhaps a length.
#pragma once

#include "core/metrics/shortest_paths.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

/// Has the roles from, to and distance, as far as the names or the positions give them.
RoleTable read_edge_table(TextFile&& file, const ReadOptions& options);

/// The same for a table whose header is known.
RoleTable edge_roles(Table table, const ReadOptions& options);

/// The two columns whose names say that they are the ends.
std::optional<std::array<Index, 2>> usual_ends(const std::vector<std::string>& names);

/// Whether the header names two ends, like from and to, or origin_id and destination_id.
bool names_two_ends(const Table& table);

struct NamedEdges {
    EdgeList list{};  ///< An edge for each row. Its length is infinite if the row says "no route".
    std::vector<std::string> ids{};
};

/// Numbered ends go in numeric order; named ones stay in the order of their first mention.
NamedEdges named_edges(const RoleTable& roles, bool allow_no_route, Sign sign = Sign::not_negative);

/// `0 1 {'weight': 5}` on each line as a table with a column for each attribute; nothing if the
/// file is not of that form.
std::optional<Table> networkx_table(const TextFile& file);

}  // namespace circa::host
