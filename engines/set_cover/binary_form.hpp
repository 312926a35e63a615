#pragma once

#include "linear/binary_program.hpp"
#include "set_cover/model.hpp"

namespace circa::engines {

/// Whether every row must be covered, and the rows are short enough to give sparse cuts.
bool suits_cuts(const CoverModel& model);

/// The model for a search with cuts. A solution that misses a row costs more than `ceiling`.
BinaryProgram binary_form(const CoverModel& model, double ceiling);

}  // namespace circa::engines
