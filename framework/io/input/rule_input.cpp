#include "io/input/rule_input.hpp"

#include "core/text/strings.hpp"
#include "io/input/record_roles.hpp"

#include <fmt/format.h>
#include <utility>

namespace circa::host {
namespace {

/// Names the rule in a refusal.
template <class Read>
auto for_rule(const RuleUse& use, const Read& read) {
    try {
        return read();
    } catch (const Refusal& refusal) {
        throw Refusal(fmt::format("{}: {}", use.text(), refusal.what()));
    }
}

Index claim_column(const RuleUse& use, const ColumnRole& need, RoleTable& roles) {
    const Index column = roles.table().column_called(std::string(trim(need.name)));
    roles.assign(use.rule.name, column);
    return column;
}

ColumnData read_rule_column(const ProblemEntry& problem, const RuleUse& use, const ColumnRole& need,
                            RoleTable& roles, const std::vector<std::string>& site_ids) {
    const std::optional<Index> column = need.on_request
                                            ? find_further_role(problem, roles, need.name, true)
                                            : claim_column(use, need, roles);
    if (!column && need.kind == ColumnKind::sites) {
        return {};
    }
    if (!column) {
        throw Refusal(fmt::format("it needs --use {}=COLUMN", need.name));
    }
    if (need.kind == ColumnKind::sites) {
        return {read_site_rows(roles.table(), *column, site_ids)};
    }
    if (need.kind != ColumnKind::texts) {
        return {
            roles.table().numbers({&*column, 1}, "a value of " + need.name, Sign::not_negative)};
    }
    ColumnData texts = read_labels(roles, *column);
    if (texts.labels.empty()) {
        throw Refusal(roles.titles({&*column, 1}) + " is blank throughout");
    }
    return texts;
}

/// A forbidden pair is not measured, since on a network that takes a search.
Distances distances_of(const Input& input) {
    if (input.source->distances || !input.source->distance) {
        return input.source->distances;
    }
    return [source = input.source, costs = input.instance.facility().service_costs](
               Index client, Index first, std::span<double> out) {
        costs(client, first, out);
        for (Index i = 0; i < size_of(out); ++i) {
            out[i] = out[i] < infinity ? source->distance(client, first + i) : infinity;
        }
    };
}

/// Nothing if it needs a baseline, and the input has none.
std::optional<std::vector<ColumnData>> columns_for(const RuleUse& use, std::size_t place,
                                                   const Input& input) {
    const std::vector<ColumnRole> needs = use.columns();
    const bool has_tables = place < input.source->rule_columns.size();
    std::vector<ColumnData> columns =
        has_tables ? input.source->rule_columns[place] : std::vector<ColumnData>(needs.size());
    for (std::size_t i = 0; i < needs.size(); ++i) {
        const bool takes_baseline = needs[i].kind == ColumnKind::sites && needs[i].on_request;
        if (!has_tables && !takes_baseline) {
            throw Refusal(fmt::format("{}: it needs the column {}, but this input is not a table",
                                      use.text(), in_quotes(needs[i].name)));
        }
        if (takes_baseline && size_of(columns[i].values) != input.instance.size()) {
            if (input.baseline.empty()) {
                return std::nullopt;
            }
            columns[i].values.assign(input.baseline.begin(), input.baseline.end());
        }
    }
    return columns;
}

}  // namespace

std::vector<Option> rule_options(const ProblemEntry& problem) {
    std::vector<Option> options;
    for (const RuleEntry& rule : problem.rules) {
        const bool repeats = rule.has(CIRCA_RULE_REPEATS);
        options.push_back({rule.name, rule.raw->value,
                           printable(rule.raw->help) + (repeats ? ". Repeatable" : ""), repeats});
    }
    return options;
}

std::vector<RuleUse> rules_in(const ProblemEntry& problem, const OptionValues& options) {
    std::vector<RuleUse> uses;
    for (const RuleEntry& rule : problem.rules) {
        if (options.texts(rule.name).size() > 1 && !rule.has(CIRCA_RULE_REPEATS)) {
            throw Refusal(spelled(rule.name) + " is given twice");
        }
        for (const std::string& value : options.texts(rule.name)) {
            uses.push_back({rule, value});
        }
    }
    return uses;
}

std::vector<std::string> rule_roles(const std::vector<RuleUse>& rules, bool of_sites,
                                    std::vector<std::string> usual) {
    for (const RuleUse& use : rules) {
        for (const ColumnRole& need : use.columns()) {
            if (need.on_request && need.of_sites == of_sites &&
                std::ranges::count(usual, need.name) == 0) {
                usual.push_back(need.name);
            }
        }
    }
    return usual;
}

void claim_rule_numbers(const std::vector<RuleUse>& rules, RoleTable& clients, RoleTable& sites) {
    for (const RuleUse& use : rules) {
        for (const ColumnRole& need : use.columns()) {
            if (need.on_request) {
                continue;
            }
            RoleTable& roles = need.of_sites ? sites : clients;
            for_rule(use, [&] {
                if (roles.table().is_numeric(
                        roles.table().column_called(std::string(trim(need.name))))) {
                    claim_column(use, need, roles);
                }
            });
        }
    }
}

std::vector<std::vector<ColumnData>> read_rule_columns(const ProblemEntry& problem,
                                                       const std::vector<RuleUse>& rules,
                                                       RoleTable& clients, RoleTable& sites,
                                                       const std::vector<std::string>& site_ids) {
    std::vector<std::vector<ColumnData>> all;
    for (const RuleUse& use : rules) {
        std::vector<ColumnData>& columns = all.emplace_back();
        for (const ColumnRole& need : use.columns()) {
            columns.push_back(for_rule(use, [&] {
                return read_rule_column(problem, use, need, need.of_sites ? sites : clients,
                                        site_ids);
            }));
        }
    }
    return all;
}

void apply_rules(std::vector<RuleUse> rules, Input& input) {
    AppliedRules applied;
    for (const RuleUse& use : rules) {
        std::optional<std::vector<ColumnData>> columns = columns_for(use, applied.size(), input);
        if (!columns) {
            input.waiting_rules = std::move(rules);
            return;
        }
        applied.push_back(std::make_shared<const AppliedRule>(
            use, input.instance, std::move(*columns), distances_of(input)));
    }
    if (!applied.empty()) {
        input.instance = under_rules(input.instance, applied);
    }
    input.problem.applied_rules = std::move(applied);
}

Input with_baseline(Input input, std::vector<Index> baseline) {
    input.baseline = std::move(baseline);
    apply_rules(std::exchange(input.waiting_rules, {}), input);
    return input;
}

void require_baseline(const Input& input) {
    for (const RuleUse& use : input.waiting_rules) {
        for (const ColumnRole& need : use.columns()) {
            if (need.kind == ColumnKind::sites && need.on_request) {
                throw Refusal(fmt::format(
                    "{} needs each client's site of today; add --use {}=COLUMN, or --start",
                    use.text(), need.name));
            }
        }
    }
}

}  // namespace circa::host
