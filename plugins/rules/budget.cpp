/// --budget COLUMN=LIMIT
#include "rules.hpp"

#include <fmt/format.h>
#include <circa/rule_values.hpp>

#include <numeric>

namespace circa::rules {
namespace {

double budget_in(const std::string& value) {
    return parse_amount(parse_setting(value).limit);
}

std::vector<ColumnRole> budget_columns(const std::string& value) {
    return {{.name = parse_setting(value).column, .of_sites = true}};
}

Rows budget_rows(const RuleInput& input) {
    Rows rows;
    const Index row = rows.add(-infinity, budget_in(input.value));
    for (Index site = 0; site < input.sites().facility_count(); ++site) {
        rows.site_terms.push_back({row, site, input.columns[0][site]});
    }
    return rows;
}

void check_budget(const RuleInput& input, const Solution& plan, const SolutionReport& report) {
    double spent = 0;
    for (const Index site : plan.open) {
        spent += input.columns[0][site];
    }
    report.measure({.value = spent, .most = budget_in(input.value)});
}

std::string larger_budget(const RuleInput& input, double step) {
    const std::span<const double> prices = input.columns[0].values;
    const double all = std::accumulate(prices.begin(), prices.end(), 0.0);
    return fmt::format("{}={:.4g}", parse_setting(input.value).column,
                       std::lerp(budget_in(input.value), all, step));
}

}  // namespace

RuleType budget() {
    return {.name = "budget",
            .value = "COLUMN=LIMIT",
            .help = "The sum of this column over the open sites is at most the limit",
            .traits = rule_trait::repeats | rule_trait::limits_sites,
            .examples = {"price=2", "price=3.5", "staff=4"},
            .columns = budget_columns,
            .rows = budget_rows,
            .check = check_budget,
            .loosen = larger_budget};
}

}  // namespace circa::rules
