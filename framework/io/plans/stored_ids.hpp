/// The rows of an input may have changed since a result was written. Its ids say where they went.
#pragma once

#include "io/formats/stored_result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// Renumbers the result's clients or points, its sites and its centres as the input has them now.
/// A new client is left out. Returns a warning if the two do not have the same clients, and throws
/// a Refusal if an open site is gone.
std::string match_by_ids(StoredResult& stored, const TextFile& file, const Input& input);

/// Whether the input has just the result's clients, in any order, and all of its open sites.
bool has_same_ids(const StoredResult& stored, const Input& input);

}  // namespace circa::host
