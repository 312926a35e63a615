/// The result file; docs/reference/results.md defines its fields.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"
#include "io/text/json.hpp"

namespace circa::host {

/// Null if it has no factor.
Json guarantee_json(const Guarantee& guarantee);

/// The options, and the fields that come from the shape and the problem; null without a solution.
void add_solution_fields(const Input& input, const Verified* solution, Json& result);

Json result_fields(const Input& input, const Result& result);
std::string result_json(const Input& input, const Result& result);

}  // namespace circa::host
