/// Finds the two columns of a table of pairs that hold the clients and the sites.
#pragma once

#include "io/sites/cost_side.hpp"

namespace circa::host {

struct IdColumn {
    Index column = 0;
    IdCells cells{};
    IdMatch match{};
};

struct PairColumns {
    std::shared_ptr<const IdColumn> client;
    std::shared_ptr<const IdColumn> site;

    bool knows_all_ids() const { return client->match.unknown + site->match.unknown == 0; }
};

/// A row whose client and site are both known.
struct PairRow {
    Index client;
    Index site;
    Index row;

    auto operator<=>(const PairRow&) const = default;
};

/// In rising order.
std::vector<PairRow> pair_rows(const PairColumns& columns);

/// The best reading, followed by those that the evidence does not rule out. Names come first, then
/// having no unknown id, then the number of different pairs. If there is none, it refuses with
/// the reason, unless `quiet`.
std::vector<PairColumns> find_pair_columns(const CostSide& clients, const CostSide& sites,
                                           const RoleTable& costs, bool quiet);

}  // namespace circa::host
