#pragma once

#include "check/verdict.hpp"
#include "core/loader/registry.hpp"

namespace circa::host {

/// Whether the named metric keeps the rules of abi.h on random points, and has the traits that it
/// claims. It may crash or hang with the metric.
Verdict check_metric_traits(Registry& registry, const std::string& name);

}  // namespace circa::host
