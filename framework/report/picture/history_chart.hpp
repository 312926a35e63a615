#pragma once

#include "core/run/result.hpp"

namespace circa::host {

/// The best cost and bound over time, as SVG; empty if there never was either.
std::string history_chart(const Result& result);

}  // namespace circa::host
