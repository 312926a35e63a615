#include "report/text/summary.hpp"

#include "core/run/argument_list.hpp"
#include "core/run/verify.hpp"
#include "core/text/strings.hpp"
#include "report/shapes/plants.hpp"
#include "report/shapes/shape_reporting.hpp"
#include "report/text/change.hpp"
#include "report/text/columns.hpp"
#include "report/text/rule_table.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

std::string field(std::string_view name, std::string_view value) {
    constexpr std::size_t indent = 13;
    return fmt::format("{:<{}}{}\n", name, indent, wrapped(value, indent));
}

std::string status_text(const Result& result) {
    if (result.status == Status::infeasible) {
        return "infeasible: " + result.reason;
    }
    constexpr std::array endings{"",
                                 " (stopped at the gap that you set)",
                                 " (stopped at the time limit)",
                                 " (interrupted)",
                                 " (stopped as memory ran out)",
                                 " (still running)"};
    const std::string text =
        result.solution ? status_name(result) : "unknown: no solution was found";
    return text + endings.at(static_cast<std::size_t>(result.stopped));
}

/// Scripts read the lines of the objective and the bound, so without the user's own words they keep
/// plain digits.
std::string leading_figure(const Input& input, const Result& result, double value) {
    if (!input.presentation.currency.empty() || !input.presentation.title.empty()) {
        return objective_text(input, result, value);
    }
    return brief(value) + (objective_measure(input, result) == Measure::distance
                               ? unit_suffix(input.presentation)
                               : "");
}

std::string parts_text(const Input& input, const Result& result) {
    if (input.presentation.currency.empty() || result.solution->costs.size() < 2) {
        return result.solution->cost_explanation;
    }
    std::vector<std::string> parts;
    for (const CostPart& part : result.solution->costs) {
        if (part.total != 0) {
            parts.push_back(printable(part.name) + " " +
                            shown(input.presentation, part.total, Measure::money));
        }
    }
    return parts.empty() ? "" : fmt::format("= {}", fmt::join(parts, " + "));
}

std::string bound_text(const Input& input, const Result& result) {
    if (result.lower_bound == -infinity) {
        return "none proved";
    }
    const std::optional<double> gap = result.gap();
    return leading_figure(input, result, result.lower_bound) +
           (gap ? ", gap " + gap_text(*gap) : "");
}

std::string guarantee_text(const Guarantee& guarantee) {
    std::vector<std::string> parts;
    if (guarantee.cost) {
        parts.push_back(fmt::format("cost at most {:.6g} times the optimum", *guarantee.cost));
    }
    if (guarantee.capacity) {
        parts.push_back(fmt::format("loads at most {:.6g} times capacity", *guarantee.capacity));
    }
    return listed(parts);
}

using Figures = std::vector<std::pair<std::string, std::string>>;

void add_start(const Input& input, const Result& result, const Plan& start, Figures& figures) {
    const Verified& before = *start.priced;
    figures.emplace_back("Start", start.description);
    const std::optional<double> covered =
        counts_coverage(input) ? covered_share(before) : std::nullopt;
    std::string cost = covered ? "It covers " + percent_of(*covered, 1) + " of the demand"
                               : "It costs " + objective_text(input, result, before.objective);
    if (!before.broken_rules.empty()) {
        cost += fmt::format(", but breaks {}: {}{}", counted(before.broken_rule_count, "rule"),
                            printable(before.broken_rules[0]),
                            before.broken_rule_count > 1 ? ", and others" : "");
    }
    figures.emplace_back("", cost);
    if (const std::optional<Change> change = change_of(result)) {
        figures.emplace_back(covered ? "Gain" : "Saving", saving_text(input, result, *change));
        figures.emplace_back("Changes", change_text(input, *change));
    }
}

/// The problem's and the rules', but for those that are 0 or a part of the cost.
std::string figures_text(const Verified& solution) {
    std::vector<std::string> parts;
    for (const auto& figure : solution.figures) {
        const auto is_it = [&](const CostPart& part) {
            return part.name + "_cost" == figure.first;
        };
        if (figure.second != 0 && std::ranges::none_of(solution.costs, is_it)) {
            parts.push_back(printable(figure.first) + " " + grouped(figure.second));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

/// Nothing if it has no records.
std::string further_table(const RecordList& list) {
    if (list.ranks.empty()) {
        return "";
    }
    return "\n" + aligned(list.rows, list.alignment) +
           (list.left_out > 0 ? fmt::format("  and {} more; --json lists them all\n", list.left_out)
                              : "");
}

std::string broken_rules_text(const Verified& plan) {
    constexpr Index most_shown = 50;
    if (plan.broken_rules.empty()) {
        return "";
    }
    std::string text =
        fmt::format("\nThe plan breaks {}:\n", counted(plan.broken_rule_count, "rule"));
    for (Index i = 0; i < std::min(most_shown, plan.broken_rule_count); ++i) {
        text += "  " + printable(plan.broken_rules[i]) + "\n";
    }
    if (plan.broken_rule_count > most_shown) {
        text +=
            fmt::format("  and {} more; --json lists them\n", plan.broken_rule_count - most_shown);
    }
    return text;
}

}  // namespace

std::string early_end_warning(const Result& result) {
    if (result.stopped != Stopped::out_of_memory && !result.abandoned) {
        return "";
    }
    return fmt::format(
        "{} {}; this is the best that it had submitted", result.solver,
        result.stopped == Stopped::out_of_memory ? "ran out of memory" : "did not stop in time");
}

std::string gap_text(double gap) {
    return gap <= optimal_gap ? "0%" : fmt::format("{:g}%", std::ceil(gap * 1e5) / 1e3);
}

std::string objective_text(const Input& input, const Result& result, double value) {
    const Measure measure = objective_measure(input, result);
    if (measure == Measure::money && !input.presentation.currency.empty()) {
        return shown(input.presentation, value, measure);
    }
    return grouped(value) + (measure == Measure::distance ? unit_suffix(input.presentation) : "");
}

std::string outcome_text(const Input& input, const Result& result) {
    if (!result.solution) {
        return result.status == Status::infeasible ? "infeasible" : "no solution was found";
    }
    const std::optional<double> gap = result.gap();
    const std::optional<double> covered =
        counts_coverage(input) ? covered_share(*result.solution) : std::nullopt;
    return fmt::format("{}, {}{}",
                       covered ? percent_of(*covered, 1) + " of the demand covered"
                               : "cost " + objective_text(input, result, result.objective),
                       status_name(result),
                       gap && result.status == Status::feasible ? ", gap " + gap_text(*gap) : "");
}

std::vector<std::pair<std::string, std::string>> key_figures(const Input& input,
                                                             const Result& result) {
    std::vector<std::pair<std::string, std::string>> figures{{"Input", input.description}};
    for (const std::string& line : input.notes.columns) {
        figures.emplace_back(figures.size() == 1 ? "Columns" : "", line);
    }
    if (!input.source->roads.empty()) {
        figures.emplace_back("Roads", input.source->roads);
    }
    figures.emplace_back("Problem", task_text(input));
    if (result.plan) {
        figures.emplace_back("Plan", result.plan->description);
    } else {
        figures.emplace_back("Solver", fmt::format("{}, {:.2f} s", result.solver, result.seconds));
    }
    figures.emplace_back("Status", status_text(result));
    if (result.solution) {
        const std::string parts = parts_text(input, result);
        figures.emplace_back("Objective", leading_figure(input, result, result.objective) +
                                              (parts.empty() ? "" : " ") + parts);
        if (const std::string further = figures_text(*result.solution); !further.empty()) {
            figures.emplace_back("Figures", further);
        }
    }
    if (result.status != Status::infeasible && !result.plan) {
        figures.emplace_back("Lower bound", bound_text(input, result));
    }
    if (const std::string promise = guarantee_text(result.guarantee); !promise.empty()) {
        figures.emplace_back("Guarantee", promise);
    }
    if (result.start) {
        add_start(input, result, *result.start, figures);
    }
    return figures;
}

std::string remarks_on(const Input& input, const Result& result) {
    if (!result.solution) {
        return "";
    }
    std::vector<std::string> remarks = result.solution->remarks;
    std::ranges::copy(reporting_for(input.instance).remarks(input, *result.solution),
                      std::back_inserter(remarks));
    std::string text;
    for (const std::string& remark : remarks) {
        text += wrapped(remark, 0) + "\n";
    }
    return text;
}

std::string summary(const Input& input, const Result& result) {
    std::string text = input.presentation.title.empty() ? "" : input.presentation.title + "\n\n";
    for (const auto& [name, value] : key_figures(input, result)) {
        text += field(name, value);
    }
    if (!result.solution) {
        return text;
    }
    const ShapeReporting& shape = reporting_for(input.instance);
    const RecordList list = shape.records(input, *result.solution, shape.records_in_summary);
    text += "\n" + (list.ranks.empty() ? "" : aligned(list.rows, list.alignment));
    if (list.left_out > 0) {
        text += fmt::format("  and {} more; --json lists them all\n", list.left_out);
    }
    if (const auto left_out = std::ranges::count(result.solution->assignment, outlier)) {
        text += fmt::format("  {} left out\n", counted(left_out, shape.words.item));
    }
    constexpr Index most_shown = 40;
    text +=
        further_table(plant_table(input.instance.extras().plants, *result.solution, most_shown));
    text += further_table(rule_table(*result.solution, most_shown));
    const std::string remarks = remarks_on(input, result);
    return text + (remarks.empty() ? "" : "\n") + remarks + broken_rules_text(*result.solution);
}

std::string task_text(const Input& input) {
    const circa_problem& problem = *input.problem.raw;
    std::string limits = reporting_for(input.instance).limits_text(input);
    for (const std::shared_ptr<const AppliedRule>& rule : input.problem.applied_rules) {
        limits += ", " + rule->use().rule.name + " " + printable(rule->use().value);
    }
    if (problem.describe != nullptr) {
        return ask_problem(input.problem, input.instance, problem.describe) + limits;
    }
    std::string text = problem.summary + limits;
    for (const circa_parameter* option : input.problem.options()) {
        if (differs_from_default(*option, input.instance.extras())) {
            const bool is_switch = option->type == CIRCA_PARAMETER_BOOLEAN;
            text += fmt::format(", {}{}", option->name,
                                is_switch ? "" : " " + input.instance.extras().text(option->name));
        }
    }
    return text;
}

}  // namespace circa::host
