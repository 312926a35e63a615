/// A file of costs names its clients and sites, so their own tables are optional.
#pragma once

#include "io/sites/facility_readers.hpp"

namespace circa::host {

/// Makes the tables that the user left out from the ids in the costs. There is none of sites if
/// those are the clients. Without `clients`, the costs must come from a file.
SiteTables complete_tables(std::optional<Table> clients, std::optional<Table> sites,
                           CostSource costs, const RoleChoices& use);

}  // namespace circa::host
