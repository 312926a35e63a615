#pragma once

#include "core/shapes/shape.hpp"

namespace circa::host::points {

/// Where a cluster's centre is.
enum class Centers : std::uint8_t { none, members, sites, anywhere };

Centers centers_of(const ProblemEntry& problem, const Instance& instance);

}  // namespace circa::host::points
