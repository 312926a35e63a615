#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

/// Markup with the cost by part and by site, beside today's. It is empty unless the objective is
/// money.
std::string cost_section(const Input& input, const Result& result);

}  // namespace circa::host
