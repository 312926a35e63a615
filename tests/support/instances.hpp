/// The host's random instances and its brute force, which `circa check-plugin` also uses.
#pragma once

#include "check/brute_force.hpp"
#include "check/clustering_samples.hpp"

namespace circa::test {

using host::all_shapes, host::Shape, host::random_points, host::random_metric, host::random_options;
using host::plane_metric, host::unweighted_graph, host::describe;
using host::Sites, host::random_sites, host::random_plane_sites, host::brute_force;

}  // namespace circa::test
