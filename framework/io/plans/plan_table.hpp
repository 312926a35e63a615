/// A plan as a table: a row for each point or client, with its cluster or its site; or a row for
/// each open site.
#pragma once

#include "io/tables/table.hpp"

#include <circa/solution.hpp>

namespace circa::host {

/// What a plan's cells refer to.
struct PlanTerms {
    std::vector<std::string> ids{};       ///< Of the points or the clients.
    std::vector<std::string> site_ids{};  ///< Empty for a clustering.
    const Table* rows = nullptr;  ///< The input's table of points or clients, if it has one.
    bool splits_demand = false;
    std::vector<std::string> center_ids{};  ///< If the centres of a clustering are sites.
    const Table* site_rows = nullptr;
    std::string column{};  ///< The user's --use plan=COLUMN.
};

enum class PlanForm : std::uint8_t {
    sites,      ///< Each client's site.
    clusters,   ///< Each row's label. A centre is -1 unless it is named.
    open_sites  ///< Only Solution::open.
};

struct PlanTable {
    PlanForm form;
    Solution solution;    ///< Whoever has no row is left out.
    std::string reading;  ///< "id = name; facility = depot".
    std::string warning{};
};

/// Throws a Refusal.
PlanTable read_plan_table(const Table& table, const PlanTerms& terms);

/// A file with nothing but ids of sites, on one line or one on each, perhaps below a title. It has
/// too little to tell its header and its delimiter by. Nothing for any other file.
std::optional<Table> bare_site_list(const TextFile& file, const PlanTerms& terms);

}  // namespace circa::host
