#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

/// Markup with the share of demand against distance, today and in the plan: in all, and for each
/// group that a column of the clients makes. The result has a solution.
std::string reach_section(const Input& input, const Result& result);

}  // namespace circa::host
