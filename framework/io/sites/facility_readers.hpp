/// The readers of instances on sites; docs/reference/input.md describes their input. Each throws
/// a Refusal that names the place of a mistake.
#pragma once

#include "io/formats/plugin_reader.hpp"
#include "io/input/facility_data.hpp"
#include "io/sites/plant_tables.hpp"
#include "io/tables/roles.hpp"

#include <optional>

namespace circa::host {

/// Values for every site, which replace those in the file.
struct SiteDefaults {
    std::optional<double> capacity{};
    std::optional<double> opening_cost{};
};

/// Reads roads, and places the clients, the sites and any plants on them.
using NetworkReader = std::function<std::shared_ptr<Network>(
    RoleTable& clients, RoleTable& sites, RoleTable* plants, FacilityData& data, ReadNotes& notes)>;

/// Where the costs come from: the coordinates, a table, a router's answer, costs or the clients'
/// coordinates in memory, or roads.
using CostSource =
    std::variant<std::monostate, Table, TextFile, CostArray, PointSet, NetworkReader>;

struct SiteTables {
    Table clients;
    std::optional<Table> sites{};  ///< Without it, every client is a site too.
    CostSource costs{};
    bool has_max_distance = false;
    std::vector<std::string> warnings{};
    std::optional<PlantTables> plants{};
};

FacilityData read_facility_tables(SiteTables tables, const ProblemEntry& problem,
                                  const ReadOptions& options, const SiteDefaults& defaults);

/// For a matrix, a graph or TSPLIB's points: each is a client with the demand 1, and a site.
FacilityData every_point_a_site(Space space, const ProblemEntry& problem,
                                const SiteDefaults& defaults);

/// The format scp, or with `by_site` the format rail.
FacilityData read_cover_benchmark(const TextFile& file, bool by_site, const SiteDefaults& defaults);

/// One of benchmark_formats().
FacilityData read_facility_benchmark(const TextFile& file, const std::string& format,
                                     const SiteDefaults& defaults);

}  // namespace circa::host
