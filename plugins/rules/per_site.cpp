/// --per-site COLUMN=LOW..HIGH
#include "rules.hpp"

#include <fmt/format.h>
#include <circa/rule_values.hpp>

#include <numeric>

namespace circa::rules {
namespace {

Range sums_in(const std::string& value) {
    return parse_range(parse_setting(value).limit);
}

std::vector<ColumnRole> summed_columns(const std::string& value) {
    return {{.name = parse_setting(value).column}};
}

/// For each limit and site: the sum, less the limit if the site is open.
Rows sum_rows(const RuleInput& input) {
    const Index sites = input.sites().facility_count();
    const Range range = sums_in(input.value);
    Rows rows;
    for (Index site = 0; site < sites && range.least > 0; ++site) {
        rows.site_terms.push_back({rows.add(0, infinity), site, -range.least});
    }
    for (Index site = 0; site < sites && range.most < infinity; ++site) {
        rows.site_terms.push_back({rows.add(-infinity, 0), site, -range.most});
    }
    rows.pair_terms = [&input, sites, row_count = rows.size()](
                          Index client, Index first, Index count, std::vector<Term>& terms) {
        for (Index offset = 0; offset < row_count; offset += sites) {
            for (Index site = first; site < first + count; ++site) {
                terms.push_back({offset + site, site, input.columns[0][client]});
            }
        }
    };
    return rows;
}

void check_sums(const RuleInput& input, const Solution& plan, const SolutionReport& report) {
    const Range range = sums_in(input.value);
    std::vector<double> sums(input.sites().facility_count());
    for_each_delivery(plan, [&](Index client, Index site, double share) {
        sums[site] += share * input.columns[0][client];
    });
    for (const Index site : plan.open) {
        report.measure({input.sites().facility_id(site), sums[site], range.least, range.most});
    }
}

std::string wider_range(const RuleInput& input, double step) {
    const std::span<const double> values = input.columns[0].values;
    const Range range = sums_in(input.value);
    const double all = std::max(range.most, std::accumulate(values.begin(), values.end(), 0.0));
    return fmt::format("{}={}..{}", parse_setting(input.value).column,
                       range.least > 0 ? fmt::format("{:.4g}", (1 - step) * range.least) : "",
                       range.most < infinity
                           ? fmt::format("{:.4g}", std::lerp(range.most, all, step * step))
                           : "");
}

}  // namespace

RuleType per_site() {
    return {
        .name = "per-site",
        .value = "COLUMN=LOW..HIGH",
        .help = "At each open site, the sum of this column over its clients is within the range",
        .traits = rule_trait::repeats,
        .examples = {"revenue=..3", "revenue=2..", "visits=1..4"},
        .columns = summed_columns,
        .rows = sum_rows,
        .check = check_sums,
        .loosen = wider_range};
}

}  // namespace circa::rules
