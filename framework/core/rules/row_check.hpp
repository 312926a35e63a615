#pragma once

#include <circa/rows.hpp>
#include <circa/solution.hpp>

namespace circa::host {

/// Whether the value keeps the limits, but for the rounding of terms that are as large as `size`.
bool is_within(double value, double least, double most, double size);

/// The first row that a plan breaks, or -1. The plan is in order, as a problem's `evaluate` gets
/// it.
Index first_broken_row(const Rows& rows, const Solution& plan);

}  // namespace circa::host
