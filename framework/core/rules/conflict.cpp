#include "core/rules/conflict.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

/// Of the way from the user's limit to none, this leaves a 4000th in doubt.
constexpr int bisection_steps = 12;

/// Of the time that is left, for one solve. So a hard one leaves time for the others.
constexpr double time_share = 0.3;

using Attempt = std::function<Result(const AppliedRules&)>;

/// A sentence, or nothing if no looser value was shown to have a plan.
std::string best_within_reach(AppliedRules rules, std::size_t place, const Attempt& attempt) {
    const std::shared_ptr<const AppliedRule> given = rules[place];
    RuleUse refuted = given->use();
    std::optional<RuleUse> reached;
    double low = 0;
    double high = 1;
    for (int step = 0; step < bisection_steps; ++step) {
        const double middle = (low + high) / 2;
        rules[place] = given->loosened(middle);
        const RuleUse& use = rules[place]->use();
        bool has_plan = reached && use.value == reached->value;
        if (!has_plan && use.value != refuted.value) {
            const Result result = attempt(rules);
            has_plan = result.solution != nullptr;
            if (has_plan) {
                reached = use;
            } else if (result.status == Status::infeasible) {
                refuted = use;
            }
        }
        (has_plan ? high : low) = middle;
    }
    if (!reached) {
        return "";
    }
    return fmt::format(
        ". {} is within reach{}{}", reached->text(), rules.size() > 1 ? " beside the rest" : "",
        refuted.value != given->use().value ? ", but " + printable(refuted.value) + " is not" : "");
}

}  // namespace

std::string explain_conflict(AppliedRules rules, const TryRules& try_rules, double seconds) {
    const Clock::time_point start = Clock::now();
    const Attempt attempt = [&](const AppliedRules& some) {
        const double left = seconds - seconds_since(start);
        return left > 0 ? try_rules(some, time_share * left) : Result();
    };
    if (const Result plain = attempt({}); plain.status == Status::infeasible) {
        return plain.reason;
    }

    // The deletion filter (Chinneck and Dravnieks 1991).
    bool is_least = true;
    for (std::size_t place = 0; place < rules.size() && rules.size() > 1;) {
        AppliedRules others = rules;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(place));
        if (const Result result = attempt(others); result.status == Status::infeasible) {
            rules = std::move(others);
        } else {
            is_least = is_least && result.solution;
            ++place;
        }
    }
    std::vector<std::string> texts;
    for (const auto& rule : rules) {
        texts.push_back(rule->use().text());
    }
    std::string text = "no plan keeps " + listed(texts);
    if (rules.size() > 1) {
        text += is_least ? " together, though one exists without any one of them" : " together";
    }
    const auto loose = std::ranges::find_if(
        rules, [](const auto& rule) { return rule->use().rule.raw->loosen != nullptr; });
    return loose == rules.end() ? text
                                : text + best_within_reach(rules, loose - rules.begin(), attempt);
}

}  // namespace circa::host
