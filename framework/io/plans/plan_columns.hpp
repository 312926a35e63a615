/// Which columns of a table hold the plan, and in which form.
#pragma once

#include "io/plans/plan_table.hpp"

namespace circa::host {

struct PlanColumns {
    PlanForm form = PlanForm::sites;
    Index group = 0;      ///< Of the sites or the labels.
    Index own_width = 0;  ///< The columns from here on are circa's, and hold no ids.
    std::optional<Index> center{};
    std::optional<Index> share{};
    std::optional<Index> mark{};  ///< In a list of sites, it says which are open.
    std::string warning{};
};

/// Throws a Refusal that says how to name the column.
PlanColumns plan_columns(const Table& table, const PlanTerms& terms);

/// Whether a column's name speaks of sites: "depot", "FacilityID", "current site".
bool is_site_name(std::string_view name);

}  // namespace circa::host
