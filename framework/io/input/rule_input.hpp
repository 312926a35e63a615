/// From the user's options and tables to applied rules.
#pragma once

#include "io/input/input.hpp"
#include "io/tables/roles.hpp"

namespace circa::host {

/// The options of the rules that the problem offers.
std::vector<Option> rule_options(const ProblemEntry& problem);

/// Each use of one of them.
std::vector<RuleUse> rules_in(const ProblemEntry& problem, const OptionValues& options);

/// `usual`, and the roles that these rules have in that table.
std::vector<std::string> rule_roles(const std::vector<RuleUse>& rules, bool of_sites,
                                    std::vector<std::string> usual);

/// Takes the rules' columns of numbers, which must not pass for coordinates. A column keeps any
/// role that it has already.
void claim_rule_numbers(const std::vector<RuleUse>& rules, RoleTable& clients, RoleTable& sites);

/// Once the ids have their columns.
std::vector<std::vector<ColumnData>> read_rule_columns(const ProblemEntry& problem,
                                                       const std::vector<RuleUse>& rules,
                                                       RoleTable& clients, RoleTable& sites,
                                                       const std::vector<std::string>& site_ids);

/// Puts the input under the rules, or leaves them waiting for a baseline.
void apply_rules(std::vector<RuleUse> rules, Input& input);

/// The input under its waiting rules, which take each client's site of today from `baseline`.
Input with_baseline(Input input, std::vector<Index> baseline);

/// Throws a Refusal if a rule still waits for one.
void require_baseline(const Input& input);

}  // namespace circa::host
