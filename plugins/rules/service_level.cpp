/// --service-level SHARE@DISTANCE[/COLUMN]
#include "rules.hpp"

#include <fmt/format.h>
#include <circa/rule_values.hpp>

namespace circa::rules {
namespace {

struct ServiceLevel {
    double share = 0;
    double reach = 0;  ///< With the tolerance that --max-distance has.
    std::string column{};
};

ServiceLevel level_in(const std::string& value) {
    const std::size_t at = value.find('@');
    if (at == std::string::npos) {
        throw Refusal("expected a share, then @ and a distance, as in 0.9@100");
    }
    const bool in_percent = at > 0 && value[at - 1] == '%';
    const double share = in_percent ? parse_amount(value.substr(0, at - 1)) / 100
                                    : parse_amount(value.substr(0, at));
    if (share > 1) {
        throw Refusal("the share is above 1; write 0.9 or 90% for nine tenths");
    }
    const std::size_t slash = std::min(value.find('/', at), value.size());
    if (slash + 1 == value.size()) {
        throw Refusal("expected a column after the /");
    }
    return {share, largest_load(parse_amount(value.substr(at + 1, slash - at - 1))),
            value.substr(std::min(slash + 1, value.size()))};
}

std::vector<ColumnRole> level_columns(const std::string& value) {
    const std::string column = level_in(value).column;
    if (column.empty()) {
        return {};
    }
    return {{.name = column, .kind = ColumnKind::texts}};
}

/// -1 if it is in none.
Index group_of(const RuleInput& input, Index client) {
    return input.columns.empty() ? 0 : input.columns[0].code(client);
}

std::vector<double> demand_by_group(const RuleInput& input) {
    std::vector<double> demands(input.columns.empty() ? 1 : input.columns[0].labels.size());
    for (Index client = 0; client < input.sites().client_count(); ++client) {
        if (const Index group = group_of(input, client); group >= 0) {
            demands[group] += input.sites().demand[client];
        }
    }
    return demands;
}

Rows level_rows(const RuleInput& input) {
    if (!input.distances) {
        throw Refusal("it needs distances, but this input has only total costs");
    }
    const ServiceLevel level = level_in(input.value);
    Rows rows;
    for (const double demand : demand_by_group(input)) {
        rows.add(level.share * demand, infinity);
    }
    rows.pair_terms = [&input, reach = level.reach](Index client, Index first, Index count,
                                                    std::vector<Term>& terms) {
        const Index group = group_of(input, client);
        if (group < 0) {
            return;
        }
        std::vector<double> distances(count);
        input.distances(client, first, distances);
        for (Index i = 0; i < count; ++i) {
            if (distances[i] <= reach) {
                terms.push_back({group, first + i, input.sites().demand[client]});
            }
        }
    };
    return rows;
}

void check_level(const RuleInput& input, const Solution& plan, const SolutionReport& report) {
    const ServiceLevel level = level_in(input.value);
    const std::vector<double> demands = demand_by_group(input);
    std::vector<double> near(demands.size());
    for_each_delivery(plan, [&](Index client, Index site, double share) {
        if (const Index group = group_of(input, client);
            group >= 0 && input.distance(client, site) <= level.reach) {
            near[group] += share * input.sites().demand[client];
        }
    });
    for (Index group = 0; group < size_of(demands); ++group) {
        report.measure({.group = input.columns.empty() ? "" : input.columns[0].labels[group],
                        .value = demands[group] > 0 ? near[group] / demands[group] : 1,
                        .least = level.share});
    }
}

std::string lower_level(const RuleInput& input, double step) {
    return fmt::format("{:.1f}%{}", 100 * (1 - step) * level_in(input.value).share,
                       input.value.substr(input.value.find('@')));
}

}  // namespace

RuleType service_level() {
    return {.name = "service-level",
            .value = "SHARE@DISTANCE[/COLUMN]",
            .help =
                "This share of the demand, such as 0.9 or 90%, is served from within the distance; "
                "with a column of the clients, in each of its groups",
            .traits = rule_trait::repeats,
            .examples = {"0.5@2", "90%@4", "0.6@3/district", "0.7@6"},
            .columns = level_columns,
            .rows = level_rows,
            .check = check_level,
            .loosen = lower_level};
}

}  // namespace circa::rules
