/// One reader for each format of points, matrices and graphs; docs/input.md describes them.
/// Each throws a Refusal that names the place of a mistake.
#pragma once

#include "formats/space.hpp"
#include "tables/read_options.hpp"
#include "tables/text_file.hpp"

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

/// read_points() for a table that is no file.
Space points_of_table(std::shared_ptr<const Table> table, const ReadOptions& options);

/// Refuses infinite distances, unless they split the points into groups with no route between.
void check_components(const TextFile& file, DistanceMatrix& matrix,
                      const std::vector<std::string>& ids);

const std::vector<std::string>& space_formats();

/// Reads the format that the options name, or else the one that the file's extension suggests.
Space read_space(TextFile&& file, const ReadOptions& options);

}  // namespace circa::host
