#pragma once

#include "core/shapes/verified.hpp"
#include "io/formats/stored_result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// Recomputes a stored solution, and compares all that the file says about it. A lower bound
/// cannot be recomputed; it is only held to the objective and the status. Throws InvalidSolution.
Verified audit(const Input& input, const StoredResult& stored);

}  // namespace circa::host
