#pragma once

#include "io/formats/stored_result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// The start from which a result's rules counted, in the rows of this input; empty if the result
/// has none. Throws a Refusal if it does not fit.
std::vector<Index> stored_baseline(const StoredResult& stored, const TextFile& file,
                                   const Input& input);

}  // namespace circa::host
