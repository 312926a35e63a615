#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// A result's page: plain figures, the map, the sites, and last the solver's details.
std::string page_html(const Input& input, const Result& result);

}  // namespace circa::host
