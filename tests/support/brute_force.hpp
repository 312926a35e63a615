#pragma once

#include <circa/instance.hpp>

namespace circa::test {

/// The optimum over all partitions, straight from the definition; infinite if there is none. For
/// up to about 12 points.
double brute_force(Problem problem, const ClusteringInstance& instance);

}  // namespace circa::test
