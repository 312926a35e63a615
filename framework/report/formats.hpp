/// The forms in which -o writes a result; docs/reference/results.md describes them.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// The form of --sites-output, which the functions below take in place of an extension.
inline constexpr const char* sites_form = "sites";

/// Each with its dot.
std::vector<std::string> result_extensions();

/// Why this input cannot be written in that form; empty if it can.
std::string format_obstacle(const std::string& extension, const Input& input);

/// What a file of that form cannot hold of this result, as a warning; empty if it holds the plan.
std::string format_loss(const std::string& extension, const Input& input, const Result& result);

std::string result_as(const std::string& extension, const Input& input, const Result& result);

std::string result_geojson(const Input& input, const Result& result);

}  // namespace circa::host
