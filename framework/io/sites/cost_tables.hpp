/// A file of costs per unit of demand, in any of its layouts.
#pragma once

#include "io/formats/plugin_reader.hpp"
#include "io/input/facility_data.hpp"
#include "io/sites/cost_side.hpp"

namespace circa::host {

/// How the columns of a table of pairs get their roles.
struct CostRoles {
    RoleChoices use{};
    bool distance_on_request =
        false;                      ///< A column of that name limits nothing unless it is chosen.
    bool cost_is_distance = false;  ///< Of both, the problem wants the distance.
    bool has_max_distance = false;
    CostSide::Words receivers = CostSide::clients;
    CostSide::Words senders = CostSide::sites;
    std::string cost_role = "cost";

    /// Only the costs of serving clients can be limited by a distance.
    bool may_have_distance() const { return cost_role == "cost"; }
};

/// A row for each pair, or a matrix either way round. It also settles which columns of the other
/// two tables are their ids.
UnitCosts read_cost_table(RoleTable& clients, RoleTable& sites, Table table, const CostRoles& roles,
                          ReadNotes& notes);

/// OSRM's answer, whose rows and columns are in the order of the tables.
UnitCosts read_route_costs(Index clients, Index sites, const TextFile& file, const RoleChoices& use,
                           ReadNotes& notes);

/// Makes the array the data's costs.
void take_cost_array(Index clients, Index sites, CostArray array, FacilityData& data);

/// A row for each pair. With `only_exact`, nothing unless two columns hold only known ids.
std::optional<UnitCosts> read_pair_costs(CostSide& clients, CostSide& sites, RoleTable& costs,
                                         const CostRoles& roles, bool only_exact);

/// Ids that are numbers look like a record, so a matrix's header may be its table's first row.
Index first_matrix_row(const Table& table);
std::string_view matrix_title(const Table& table, Index column);

/// Ids across the top, and ids or nothing down the side. Nothing if the table is not of that form.
std::optional<UnitCosts> read_wide_costs(CostSide& clients, CostSide& sites, RoleTable& costs,
                                         const CostRoles& roles);

}  // namespace circa::host
