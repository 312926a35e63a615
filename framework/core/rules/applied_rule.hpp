/// The host's side of the calls into a rule.
#pragma once

#include "core/loader/entries.hpp"

#include <circa/rule.hpp>

namespace circa::host {

/// A column, as circa_column describes it.
struct ColumnData {
    std::vector<double> values{};
    std::vector<std::string> labels{};
};

/// A rule, with the value that the user gave its option.
struct RuleUse {
    RuleEntry rule{};
    std::string value{};

    /// "--budget capex=9e6", safe to print.
    std::string text() const;

    /// Those that it reads. Throws a Refusal if the value is wrong.
    std::vector<ColumnRole> columns() const;
};

/// As RuleInput::distances.
using Distances = std::function<void(Index client, Index first, std::span<double> out)>;

/// One use of a rule on one instance. Safe to use from any thread.
class AppliedRule {
public:
    /// The instance has no rows. Throws a Refusal if the value does not fit it.
    AppliedRule(RuleUse use, Instance instance, std::vector<ColumnData> columns,
                Distances distances);
    AppliedRule(const AppliedRule&) = delete;
    AppliedRule& operator=(const AppliedRule&) = delete;

    const RuleUse& use() const { return use_; }

    /// They borrow from this object.
    const Rows& rows() const { return rows_; }

    void check(const circa_solution& solution, const circa_evaluation& evaluation) const;

    /// The same rule with a value that asks for less, by a step from 0 to 1; null if it has none.
    std::shared_ptr<const AppliedRule> loosened(double step) const;

private:
    /// Returns the call's message.
    std::string call(
        const std::function<circa_code(const circa_rule_input*, circa_message*)>& function) const;

    RuleUse use_;
    Instance instance_;
    std::vector<ColumnData> columns_;
    std::vector<std::vector<const char*>> labels_;  ///< By column.
    Distances distances_;
    std::shared_ptr<const circa_rows> raw_rows_;
    Rows rows_;
};

/// The instance on sites with the rows of these rules, in place of its own. It keeps the rules
/// alive.
Instance under_rules(const Instance& instance, const AppliedRules& rules);

}  // namespace circa::host
