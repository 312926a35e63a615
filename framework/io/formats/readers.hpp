/// One reader for each format of points, matrices and graphs; docs/reference/input.md describes
/// them. Each throws a Refusal that names the place of a mistake.
#pragma once

#include "io/formats/plugin_reader.hpp"
#include "io/tables/places.hpp"
#include "io/tables/read_options.hpp"
#include "io/tables/text_file.hpp"

namespace circa::host {

Space read_points(TextFile&& file, const ReadOptions& options);
Space read_matrix(TextFile&& file, const ReadOptions& options);
Space read_edges(TextFile&& file, const ReadOptions& options);
Space read_pairs(TextFile&& file, const ReadOptions& options);
Space read_tsplib(const TextFile& file);
Space read_pmed(const TextFile& file);
Space read_metis(const TextFile& file);
Space read_dimacs(const TextFile& file);
Space read_mtx(const TextFile& file);

/// The coordinates of a table of points. Refuses one that looks like distances, unless the options
/// say what it is.
TablePlaces places_of_points(RoleTable& roles, const ReadOptions& options);

/// For a problem on sites, once the table has its coordinates: warns if they may be a matrix of
/// costs, with a column for each site.
void doubt_costs_as_places(RoleTable& roles, const ReadOptions& options);

/// read_points() for a table some of whose columns have a role already.
Space points_of_table(RoleTable& roles, const ReadOptions& options);

/// Refuses infinite distances, unless they split the points into groups with no route between.
void check_components(const TextFile& file, DistanceMatrix& matrix,
                      const std::vector<std::string>& ids);

/// The format that its extension or its first bytes suggest.
std::string usual_format(const TextFile& file);

const std::vector<std::string>& space_formats();

/// Those that hold both clients and sites.
const std::vector<std::string>& benchmark_formats();

/// With its dot. A plugin's reader cannot take one of these over.
bool is_built_in_extension(const std::string& extension);

/// Whether the source has a record in each row, rather than distances or another layout.
bool is_table(const Source& source, const ReadOptions& options);

/// For a source that is no table.
Space space_of(Source source, const ReadOptions& options);

/// Reads the format that the options name, or else the one that the file's extension suggests.
Space read_space(TextFile&& file, const ReadOptions& options);

/// TSPLIB's GEO writes 52 degrees and 31 minutes as 52.31.
void minutes_to_degrees(PointSet& points);

}  // namespace circa::host
