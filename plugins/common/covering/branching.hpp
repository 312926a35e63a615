#pragma once

#include "common/covering/program.hpp"

namespace circa::common {

/// Sets of free columns of which the program takes a fraction, the most promising first. One child
/// takes none of a set, and the other at least one.
///
/// Near a place there are many columns that are almost alike, so a single one decides little. A set
/// here is all the columns that cover two given rows (after Ryan and Foster 1981).
IndexSets branching_sets(const CoverModel& model, const IndexSets& rows,
                         const CoverProgram& program, Index most);

}  // namespace circa::common
