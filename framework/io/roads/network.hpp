/// --network: distances along roads. docs/reference/input.md has the rules.
#pragma once

#include "io/input/facility_data.hpp"
#include "io/input/request.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

/// The network's file, which is read once it is known how the clients are placed on it.
struct NetworkFile {
    InputFiles* files = nullptr;
    bool directed = false;
};

/// Places the clients and sites by their column `node`, or else by their coordinates. `sites` may
/// be the same object as `clients`.
Network read_network(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                     const NetworkFile& file, FacilityData& data, ReadNotes& notes);

/// The same for lines, whose points are the vertices.
Network read_road_lines(RoleTable& clients, RoleTable& sites, RoleTable* plants,
                        const NetworkFile& file, FacilityData& data, ReadNotes& notes);

/// Warns if the table has a column on one-way roads, which circa does not read.
void warn_of_one_way_column(RoleTable& roads, bool directed);

/// Searches from every site, in parallel, and no farther than `limit`.
std::variant<DistanceTable, UnitCosts> distances_on(Network network, double limit);

/// To each site, plant by plant.
std::vector<double> distances_from_plants(const Network& network);

/// For the few pairs of a user's plan that lie beyond that limit. It searches from a site when it
/// is first asked about it. Any thread may call it.
std::function<double(Index client, Index site)> distances_on_demand(Network network);

}  // namespace circa::host
