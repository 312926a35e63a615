/// The readers of facility instances; docs/facility-location.md describes their input. Each throws
/// a Refusal that names the place of a mistake. A given `capacity` replaces those in the file.
#pragma once

#include "shapes/sites/facility_data.hpp"
#include "tables/table.hpp"

#include <optional>

namespace circa::host {

/// Numbers with a row for each client and a column for each site, that the caller will add.
struct CostsFollow {};

/// Where the costs come from: the coordinates, a table, a router's answer, or the caller.
using CostSource = std::variant<std::monostate, Table, TextFile, CostsFollow>;

/// A file of costs as a table, unless it is a router's answer.
CostSource read_cost_file(TextFile&& file, const ReadOptions& options);

FacilityData read_facility_tables(Table clients, Table sites, CostSource costs,
                                  const ReadOptions& options, std::optional<double> capacity);

/// One of the formats holmberg, orlib, tbed and coursera.
FacilityData read_facility_benchmark(const TextFile& file, const std::string& format,
                                     std::optional<double> capacity);

}  // namespace circa::host
