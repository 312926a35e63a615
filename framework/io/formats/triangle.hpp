#pragma once

#include "io/formats/space.hpp"
#include "io/tables/grid.hpp"

namespace circa::host {

/// A symmetric matrix of which the grid has one triangle, with or without the diagonal and labels;
/// or the condensed form of SciPy's pdist, in one row or column. Nothing if it is neither.
std::optional<Space> read_triangle(const Grid& grid, char decimal_mark);

/// For a matrix whose diagonal is still as the file has it. Refuses similarities, and warns of
/// other numbers there.
void clear_diagonal(const TextFile& file, Space& space);

}  // namespace circa::host
