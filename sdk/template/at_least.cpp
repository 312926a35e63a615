/// A rule: --at-least COLUMN=AMOUNT asks that a column of the sites sums to so much over the open
/// ones.
#include "mine.hpp"

using circa::Index;

namespace {

double amount_in(const std::string& value) {
    return circa::parse_amount(circa::parse_setting(value).limit);
}

std::vector<circa::ColumnRole> summed_column(const std::string& value) {
    return {{.name = circa::parse_setting(value).column, .of_sites = true}};
}

/// What the solvers are told.
circa::Rows sum_row(const circa::RuleInput& input) {
    circa::Rows made;
    const Index row = made.add(amount_in(input.value), circa::infinity);
    for (Index site = 0; site < input.sites().facility_count(); ++site) {
        made.site_terms.push_back({row, site, input.columns[0][site]});
    }
    return made;
}

/// What decides whether a plan keeps the rule.
void check_sum(const circa::RuleInput& input, const circa::Solution& plan,
               const circa::SolutionReport& report) {
    double sum = 0;
    for (const Index site : plan.open) {
        sum += input.columns[0][site];
    }
    report.measure({.value = sum, .least = amount_in(input.value)});
}

}  // namespace

circa::RuleType at_least_rule() {
    return {.name = "at-least",
            .value = "COLUMN=AMOUNT",
            .help = "The sum of this column over the open sites is at least the amount",
            .traits = circa::rule_trait::repeats,
            .examples = {"beds=2", "beds=4"},
            .columns = summed_column,
            .rows = sum_row,
            .check = check_sum};
}
