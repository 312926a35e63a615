#pragma once

#include "core/rules/applied_rule.hpp"
#include "core/run/result.hpp"

namespace circa::host {

/// Seeks any plan under these rules alone, for at most so many seconds.
using TryRules = std::function<Result(const AppliedRules& rules, double seconds)>;

/// Why no plan keeps all these rules: some that conflict, of which none can be left out, and what
/// one of them could reach. It claims only what its solves have proved, within about `seconds`.
std::string explain_conflict(AppliedRules rules, const TryRules& try_rules, double seconds);

}  // namespace circa::host
