/// The roles in a table of points, clients or sites, other than the coordinates.
#pragma once

#include "core/loader/entries.hpp"
#include "io/input/input.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

/// The values of further roles, by their names.
struct RoleColumns : std::map<std::string, std::vector<double>> {
    std::map<std::string, std::shared_ptr<const IdList>> labels{};  ///< Of the columns of texts.

    void lend_to(InstanceExtras& extras) const;
};

/// A column of texts. It warns of two that look alike.
ColumnData read_labels(RoleTable& roles, Index column);

/// For each row the site that the column names, or -1. Refuses an id that no site has.
std::vector<double> read_site_rows(const Table& table, Index column,
                                   const std::vector<std::string>& site_ids);

/// `usual`, and the problem's own roles for that table.
std::vector<std::string> role_names(const ProblemEntry& problem, bool of_sites,
                                    std::vector<std::string> usual);

/// A role that no table needs: the user's choice, or else the column of that name. If it is
/// `on_request`, or the problem takes new roles only so, such a column gets a warning instead.
std::optional<Index> find_further_role(const ProblemEntry& problem, RoleTable& roles,
                                       const std::string& role, bool on_request = false);

/// Adds those of the problem's own roles that this table has.
void read_own_roles(const ProblemEntry& problem, bool of_sites, RoleTable& roles,
                    RoleColumns& columns);

/// A column with an amount for each row.
struct AmountRole {
    std::string name;
    std::string what;                 ///< For messages: "a demand".
    std::vector<std::string> keys{};  ///< Its usual names, the surest first.
    std::optional<double> preset{};   ///< Without a column. If there is none, a column is needed.
    bool may_be_infinite = false;
};

/// The user's choice; or else a column with a usual name; or else, with a warning, the only one
/// that has such a name among its words, like annual_demand.
std::optional<Index> find_amount(RoleTable& roles, const AmountRole& role);

/// The role's column or its preset, once every role and the coordinates have their columns. A
/// preset beside unused numbers gets a warning, since one of those is most often what was meant.
std::vector<double> read_amounts(RoleTable& roles, const AmountRole& role);

/// Finds the column that marks the rows which must open.
void find_required(RoleTable& rows, const std::string& role = "required");

/// Empty if there is no such column. `noun` names the rows in a warning.
std::vector<std::uint8_t> read_required(RoleTable& rows, const std::string& role = "required",
                                        std::string_view noun = "sites");

/// The ids, once no other role needs a column: empty if the rows have none. Those that the user
/// chose, or that are called id, must not repeat; any other column that does is passed over.
std::vector<std::string> read_ids(RoleTable& roles, const std::string& role);

}  // namespace circa::host
