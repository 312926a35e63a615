#pragma once

#include <circa/context.hpp>

namespace circa::engines {

/// Whether the distances are known to keep the triangle inequality. Where the metric does not say,
/// all triples are tested, on up to 1500 points and while time remains.
bool keeps_triangle_inequality(const Metric& metric, const Context& context);

/// That, and symmetry.
bool is_true_metric(const Metric& metric, const Context& context);

/// The larger of each pair's two distances (Behsaz 2012, Proposition 2.6.1); the metric itself if
/// it is symmetric.
Metric symmetrized(const Metric& metric);

}  // namespace circa::engines
