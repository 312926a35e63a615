/// Two functions of the shape's table; io/input/shape_reading.hpp says what each does.
#pragma once

#include "core/shapes/verified.hpp"

namespace circa::host::sites {

void complete(const ProblemEntry& problem, const Instance& instance, Solution& plan);
std::vector<Solution> repairs(const ProblemEntry& problem, const Instance& instance,
                              const Verified& plan);

}  // namespace circa::host::sites
