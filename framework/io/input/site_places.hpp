/// The places of clients and sites, from their tables.
#pragma once

#include "io/input/facility_data.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

/// Makes the coordinates the data's costs. `sites` may be the same object as `clients`.
void read_site_places(RoleTable& clients, RoleTable& sites, const ReadOptions& options,
                      FacilityData& data);

/// With a table of costs the solve needs no coordinates, but a picture can use those that there
/// are.
void keep_incidental_places(const RoleTable& clients, const RoleTable& sites, SourceData& source);

/// The places of the plants, followed by those of the sites, which `data` has by now. It keeps the
/// plants' for the maps. Unless they are `needed`, it takes only columns that plainly are a place,
/// and refuses nothing.
std::optional<Space> read_plant_places(RoleTable& plants, const RoleTable& sites,
                                       const ReadOptions& options, bool needed, FacilityData& data);

}  // namespace circa::host
