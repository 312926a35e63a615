/// The host's random instances, which `circa check-plugin` also uses, and brute force.
#pragma once

#include "check/shapes/random_points.hpp"
#include "support/brute_force.hpp"

namespace circa::test {

using host::all_metric_kinds, host::MetricKind, host::random_points, host::random_metric,
    host::random_options;
using host::plane_metric, host::unweighted_graph, host::describe;
using host::Sites, host::random_sites, host::random_plane_sites;

}  // namespace circa::test
