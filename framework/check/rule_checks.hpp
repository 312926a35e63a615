/// What `circa check-plugin` asks of a rule.
#pragma once

#include "check/samples.hpp"
#include "check/verdict.hpp"

namespace circa::host {

/// On every plan of small instances of uflp, its rows hold exactly if its check accepts the plan.
/// Each instance is first saved in `folder`.
Verdict check_rule_on_samples(const std::string& rule, Registry& registry,
                              const std::filesystem::path& folder);

/// The same for the rules of one instance.
Verdict check_rules_on(const Input& input);

}  // namespace circa::host
