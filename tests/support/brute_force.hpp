#pragma once

#include "check/shapes/random_sites.hpp"

namespace circa::test {

using host::Sites;

/// The optimum over all partitions, straight from the definition; infinite if there is none. For
/// up to about 12 points.
double brute_force(Problem problem, const ClusteringInstance& instance);

/// The optimum over all assignments; infinite if there is none. For up to about 12 clients.
double brute_force(const Sites& sites);

}  // namespace circa::test
