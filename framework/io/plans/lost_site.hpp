/// What happens if one site of a plan is lost.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// The best plan in which the start's other sites stay open, `lost` is closed, and none opens.
///
/// If no such plan keeps the rules, the result is one that sets them aside and serves all that it
/// can. It is then priced like a user's plan, claims no bound, and has a `reason`.
Result solve_without_site(const Input& input, const Plan& start, Index lost,
                          const std::function<Result(const Input&)>& solve);

}  // namespace circa::host
