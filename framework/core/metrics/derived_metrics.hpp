/// Metrics that are made of another one.
#pragma once

#include <circa/metric.hpp>

namespace circa::host {

/// Every distance rounded down to a whole number.
Metric rounded_down(Metric metric);

/// One less the cosine, given the Euclidean metric of unit vectors. It lacks the triangle
/// inequality.
Metric cosine_from_chords(Metric chords);

/// Its point i is `picks[i]`. They may repeat.
Metric at_points(Metric metric, std::vector<Index> picks);

/// The points, and then the same points again: once as sites and once as clients.
Metric twice_over(Metric metric);

}  // namespace circa::host
