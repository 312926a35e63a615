/// The readers of facility instances; docs/facility-location.md describes their input. Each throws
/// a Refusal that names the place of a mistake. A given `capacity` replaces those in the file.
#pragma once

#include "io/facility_data.hpp"
#include "io/read_options.hpp"
#include "io/text_file.hpp"

#include <optional>

namespace circa::host {

/// Without a table of costs, both tables need coordinates.
FacilityData read_facility_tables(TextFile&& client_file, TextFile&& facility_file,
                                  std::optional<TextFile> costs, const ReadOptions& options,
                                  std::optional<double> capacity);

/// The same in two steps, for tables that are no files. If `costs_follow`, the caller sets them.
FacilityData facility_records(std::shared_ptr<const Table> client_rows,
                              std::shared_ptr<const Table> site_rows, const ReadOptions& options,
                              std::optional<double> capacity, bool costs_follow);
void add_unit_costs(FacilityData& data, const Table& costs);

/// One of the formats holmberg, orlib, tbed and coursera.
FacilityData read_facility_benchmark(const TextFile& file, const std::string& format,
                                     std::optional<double> capacity);

}  // namespace circa::host
