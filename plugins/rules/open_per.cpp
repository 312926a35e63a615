/// --open-per COLUMN=LOW..HIGH
#include "rules.hpp"

#include <circa/rule_values.hpp>

namespace circa::rules {
namespace {

Range counts_in(const std::string& value) {
    const Range range = parse_range(parse_setting(value).limit);
    if (std::ceil(range.least) != range.least || std::floor(range.most) != range.most) {
        throw Refusal("a count of sites is a whole number");
    }
    return range;
}

std::vector<ColumnRole> group_columns(const std::string& value) {
    return {{.name = parse_setting(value).column, .of_sites = true, .kind = ColumnKind::texts}};
}

Rows group_rows(const RuleInput& input) {
    const RuleColumn& groups = input.columns[0];
    const Range range = counts_in(input.value);
    Rows rows{std::vector(groups.labels.size(), range.least),
              std::vector(groups.labels.size(), range.most)};
    for (Index site = 0; site < input.sites().facility_count(); ++site) {
        if (groups.code(site) >= 0) {
            rows.site_terms.push_back({groups.code(site), site, 1});
        }
    }
    return rows;
}

void check_groups(const RuleInput& input, const Solution& plan, const SolutionReport& report) {
    const RuleColumn& groups = input.columns[0];
    const Range range = counts_in(input.value);
    std::vector<double> counts(groups.labels.size());
    for (const Index site : plan.open) {
        if (groups.code(site) >= 0) {
            ++counts[groups.code(site)];
        }
    }
    for (Index group = 0; group < size_of(counts); ++group) {
        report.measure({groups.labels[group], counts[group], range.least, range.most});
    }
}

}  // namespace

RuleType open_per() {
    return {.name = "open-per",
            .value = "COLUMN=LOW..HIGH",
            .help =
                "For each value in this column of the sites, so many of them open; 1.., ..2 and 1 "
                "are ranges too",
            .traits = rule_trait::repeats,
            .examples = {"region=1..", "region=..1", "region=1", "town=1..2"},
            .columns = group_columns,
            .rows = group_rows,
            .check = check_groups};
}

}  // namespace circa::rules
