/// A file of costs per unit of demand, in any of its layouts.
#pragma once

#include "shapes/sites/cost_side.hpp"
#include "shapes/sites/facility_data.hpp"

namespace circa::host {

/// A row for each pair, or a matrix either way round. It also settles which columns of the other
/// two tables are their ids.
UnitCosts read_cost_table(RoleTable& clients, RoleTable& sites, Table table, const RoleChoices& use,
                          ReadNotes& notes);

/// OSRM's answer, whose rows and columns are in the order of the tables.
UnitCosts read_route_costs(Index clients, Index sites, const TextFile& file, const RoleChoices& use,
                           ReadNotes& notes);

/// A row for each pair. With `only_exact`, nothing unless two columns hold only known ids.
std::optional<UnitCosts> read_pair_costs(CostSide& clients, CostSide& sites, RoleTable& costs,
                                         bool only_exact);

/// Ids across the top, and ids or nothing down the side. Nothing if the table is not of that form.
std::optional<UnitCosts> read_wide_costs(CostSide& clients, CostSide& sites, RoleTable& costs);

}  // namespace circa::host
