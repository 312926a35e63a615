#include "check/shapes/sample.hpp"

#include "core/rules/applied_rule.hpp"
#include "core/run/admission.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// The samples' distances, demands and counts are up to about this.
constexpr double usual_size = 10;

std::string sample_value(const circa_parameter& option, Random& random) {
    const double low =
        option.minimum > -infinity ? option.minimum : std::min(0.0, option.maximum - usual_size);
    const double high = std::min(option.maximum, low + usual_size);
    // Mostly near the least value, where a limit binds.
    if (option.type == CIRCA_PARAMETER_INTEGER) {
        constexpr std::array steps{0, 1, 1, 2, 3};
        return fmt::format("{:.0f}",
                           std::min(std::floor(high), std::ceil(low) + random.pick(steps)));
    }
    if (option.type == CIRCA_PARAMETER_REAL) {
        constexpr std::array sixteenths{1, 2, 3, 4, 6, 8, 12, 16};
        return fmt::format("{}", low + (high - low) * random.pick(sixteenths) / 16);
    }
    return option.type == CIRCA_PARAMETER_TEXT && option.default_value != nullptr
               ? option.default_value
               : "";
}

}  // namespace

Random Sample::random_for(std::string_view name) const {
    return Random(std::hash<std::string_view>{}(name) + seed);
}

void add_own_options(const ProblemEntry& problem, const OptionNames& options, Sample& sample) {
    for (const circa_parameter* option : problem.options()) {
        if (options.contains(option_key(option->name)) &&
            !sample.columns.contains(option_key(option->name))) {
            Random random = sample.random_for(option->name);
            sample.options.add(option->name, sample_value(*option, random));
        }
    }
}

SampleTable::SampleTable(Index rows, const std::string& id_prefix) : lines_{"id"} {
    for (Index row = 0; row < rows; ++row) {
        lines_.push_back(id_prefix + std::to_string(row + 1));
    }
}

void SampleTable::add(const std::string& name, const std::function<std::string(Index)>& cell) {
    lines_[0] += "," + name;
    for (Index row = 0; row + 1 < size_of(lines_); ++row) {
        lines_[row + 1] += "," + cell(row);
    }
}

void SampleTable::add(const std::string& name, std::span<const double> values, Index first,
                      Index step) {
    add(name, [&](Index row) { return fmt::format("{}", values[first + row * step]); });
}

void SampleTable::add(const ColumnRole& role, Sample& sample) {
    if ((lines_[0] + ",").find("," + role.name + ",") != std::string::npos) {
        return;
    }
    Random random = sample.random_for("column " + role.name);
    const Index distinct = random.pick(std::array{2, 3, 4});
    add(role.name, [&](Index row) -> std::string {
        const Index value = random.below(distinct);
        if (role.kind == ColumnKind::texts) {
            return row > 0 && random.chance(0.2) ? "" : fmt::format("group {}", value);
        }
        if (role.kind == ColumnKind::marks) {
            return row == 0 || (row > 2 && value == 0) ? "1" : "0";
        }
        // Most samples have only two or three sites.
        return role.kind == ColumnKind::sites ? fmt::format("s{}", 1 + value % 2)
                                              : std::to_string(value);
    });
}

void SampleTable::add_own_roles(const ProblemEntry& problem, bool of_sites,
                                const OptionNames& options, Sample& sample) {
    for (const circa_role* role : problem.roles()) {
        const auto is_twin = [&](const circa_parameter* option) {
            return option_key(option->name) == option_key(role->name);
        };
        // An option of the same name would replace the column, so the two take turns.
        const bool its_turn = std::ranges::none_of(problem.options(), is_twin) ||
                              sample.random_for("turn").chance(0.5);
        if ((role->of_sites != 0) == of_sites && options.contains(option_key(role->name)) &&
            its_turn) {
            add(ColumnRole::from_abi(*role), sample);
            sample.options.add("use", fmt::format("{0}={0}", role->name));
            sample.columns.insert(option_key(role->name));
        }
    }
}

void add_rules(const ProblemEntry& problem, const OptionNames& options, SampleTable& clients,
               SampleTable& sites, Sample& sample) {
    const bool takes_any = options.contains(CIRCA_SITE_ROWS) || options.contains(CIRCA_PAIR_ROWS);
    for (Index place = 0; place < size_of(problem.rules); ++place) {
        const RuleEntry& rule = problem.rules[place];
        const std::vector<std::string> examples = names_in(rule.raw->examples);
        const bool its_turn =
            takes_any && sample.random_for("rule").below(size_of(problem.rules)) == place;
        if (examples.empty() || !(its_turn || options.contains(rule.name))) {
            continue;
        }
        const RuleUse use{rule, sample.random_for(rule.name).pick(examples)};
        sample.options.add(rule.name, use.value);
        for (const ColumnRole& need : use.columns()) {
            (need.of_sites ? sites : clients).add(need, sample);
            if (need.on_request) {
                sample.options.add("use", fmt::format("{0}={0}", need.name));
            }
        }
    }
}

std::string SampleTable::text() const {
    std::string text;
    for (const std::string& line : lines_) {
        text += line + "\n";
    }
    return text;
}

}  // namespace circa::host
