#include "core/rules/applied_rule.hpp"

#include "core/loader/abi_checks.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Puts the user's own words before a refusal.
std::string call_rule(const RuleUse& use, const std::function<circa_code(circa_message*)>& call) {
    try {
        return detail::checked(call);
    } catch (const Refusal& refusal) {
        throw Refusal(fmt::format("{}: {}", use.text(), printable(refusal.what())));
    } catch (const Fault& fault) {
        throw Fault(fmt::format("the rule {} failed: {}", use.text(), fault.what()));
    }
}

circa_code distances_at(void* self, Index client, Index first, Index count, double* out) {
    return detail::guarded(nullptr, [&] {
        (*static_cast<const Distances*>(self))(client, first, {out, out + count});
    });
}

}  // namespace

std::string RuleUse::text() const {
    return spelled(rule.name) + " " + printable(value);
}

std::vector<ColumnRole> RuleUse::columns() const {
    std::vector<ColumnRole> needed;
    const auto need = [](void* receiver, const circa_role* column) {
        return detail::guarded(nullptr, [&] {
            static_cast<std::vector<ColumnRole>*>(receiver)->push_back(
                ColumnRole::from_abi(*column));
        });
    };
    if (rule.raw->columns != nullptr) {
        call_rule(*this, [&](circa_message* why) {
            return rule.raw->columns(rule.raw->self, value.c_str(), &needed, need, why);
        });
    }
    return needed;
}

AppliedRule::AppliedRule(RuleUse use, Instance instance, std::vector<ColumnData> columns,
                         Distances distances)
    : use_(std::move(use)),
      instance_(std::move(instance)),
      columns_(std::move(columns)),
      distances_(std::move(distances)) {
    for (const ColumnData& column : columns_) {
        labels_.push_back(detail::name_list(column.labels));
    }
    const circa_rule* rule = use_.rule.raw;
    const circa_rows* made = nullptr;
    call([&](const circa_rule_input* input, circa_message* why) {
        return rule->rows(rule->self, input, &made, why);
    });
    if (made == nullptr || !CIRCA_HAS_FIELD(made, circa_rows, pair_terms)) {
        throw Fault(fmt::format("the rule {} failed: it made no rows", use_.text()));
    }
    raw_rows_.reset(made, [rule](const circa_rows* rows) { rule->release(rule->self, rows); });
    rows_ = checked_rows(Rows::from_abi(*made), instance_.facility().facility_count());
}

std::string AppliedRule::call(
    const std::function<circa_code(const circa_rule_input*, circa_message*)>& function) const {
    detail::StructList<circa_column> columns;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        columns.add({sizeof(circa_column), "", columns_[i].values.data(), columns_[i].values.size(),
                     labels_[i].data(), columns_[i].labels.size()});
    }
    return instance_.with_abi([&](const circa_instance& instance) {
        const circa_rule_input input{.struct_size = sizeof(circa_rule_input),
                                     .self = const_cast<Distances*>(&distances_),
                                     .instance = &instance,
                                     .value = use_.value.c_str(),
                                     .columns = columns.data(),
                                     .column_count = columns.size(),
                                     .distances = distances_ ? distances_at : nullptr};
        return call_rule(use_, [&](circa_message* why) { return function(&input, why); });
    });
}

void AppliedRule::check(const circa_solution& solution, const circa_evaluation& evaluation) const {
    const circa_rule& rule = *use_.rule.raw;
    call([&](const circa_rule_input* input, circa_message* why) {
        return rule.check(rule.self, input, &solution, &evaluation, why);
    });
}

std::shared_ptr<const AppliedRule> AppliedRule::loosened(double step) const {
    const circa_rule& rule = *use_.rule.raw;
    if (rule.loosen == nullptr) {
        return nullptr;
    }
    const std::string value = call([&](const circa_rule_input* input, circa_message* text) {
        return rule.loosen(rule.self, input, step, text);
    });
    return std::make_shared<const AppliedRule>(RuleUse{use_.rule, value}, instance_, columns_,
                                               distances_);
}

Instance under_rules(const Instance& instance, const AppliedRules& rules) {
    InstanceExtras extras = instance.extras();
    extras.rows = {};
    for (const std::shared_ptr<const AppliedRule>& rule : rules) {
        Rows rows = rule->rows();
        if (rows.pair_terms) {
            rows.pair_terms = [rule](Index client, Index first, Index count,
                                     std::vector<Term>& terms) {
                rule->rows().pair_terms(client, first, count, terms);
            };
        }
        extras.rows.append(rows);
    }
    return {instance.problem_name(), instance.facility(), std::move(extras)};
}

}  // namespace circa::host
