#pragma once

#include "linear/binary_program.hpp"
#include "uncapacitated/model.hpp"

#include <optional>

namespace circa::engines::uncapacitated {

/// The model as a covering program (Cornuéjols, Nemhauser and Wolsey 1980). Its choices are the
/// columns, which must all be free. A row's distinct costs are its *levels*: unless a column up to
/// a level is open, the row pays the step to the next. Levels above `prices` become spare rows.
///
/// Nothing if it would be too large for the simplex.
std::optional<BinaryProgram> program_of_levels(const Model& model, const Decisions& decisions,
                                               std::span<const double> prices);

}  // namespace circa::engines::uncapacitated
