#pragma once

#include "set_cover/program.hpp"

namespace circa::engines {

/// Sets of free columns of which the program takes a fraction, the most promising first.
///
/// Near a place there are many columns that are almost alike, so a single one decides little. A set
/// here is all the columns that cover two given rows (after Ryan and Foster 1981).
IndexSets sets_of_row_pairs(const CoverModel& model, const IndexSets& rows,
                            const CoverProgram& program, Index most);

}  // namespace circa::engines
