/// What `circa check-plugin` asks of a problem.
#pragma once

#include "check/verdict.hpp"
#include "core/loader/registry.hpp"

namespace circa::host {

/// Its options have valid defaults and names, and it evaluates every solution of small instances,
/// with each of its options. Each instance is first saved in `folder`.
Verdict check_problem_on_samples(const ProblemEntry& problem, Registry& registry,
                                 const std::filesystem::path& folder);

}  // namespace circa::host
