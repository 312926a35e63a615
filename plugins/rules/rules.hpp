#pragma once

#include <circa/rule.hpp>

namespace circa::rules {

RuleType service_level();
RuleType max_moves();
RuleType per_site();
RuleType budget();
RuleType open_per();

}  // namespace circa::rules
