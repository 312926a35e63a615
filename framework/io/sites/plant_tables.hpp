/// --plants and --inbound-costs; docs/reference/input.md describes both tables.
#pragma once

#include "io/formats/plugin_reader.hpp"
#include "io/input/facility_data.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

struct PlantTables {
    Table plants;
    std::optional<std::variant<Table, CostArray>> inbound{};

    /// Those that --use may name.
    std::vector<std::string> roles() const;
};

/// Reads the plants in two steps, between which a network may place them.
class PlantReader {
public:
    PlantReader(PlantTables tables, const ReadOptions& options);

    /// Null if the distances are given, so that the plants need no place on a network.
    RoleTable* to_place() { return inbound_ ? nullptr : &plants_; }

    /// Once the sites have their ids and places.
    void read(RoleTable& sites, FacilityData& data, ReadNotes& notes);

private:
    std::vector<double> given_distances(RoleTable& sites, ReadNotes& notes);

    const ReadOptions& options_;
    RoleTable plants_;
    std::optional<std::variant<Table, CostArray>> inbound_;
};

}  // namespace circa::host
