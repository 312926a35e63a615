#include "cli/command_line.hpp"
#include "cli/terminal.hpp"
#include "core/loader/named_metrics.hpp"
#include "core/run/admission.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "io/input/shape_reading.hpp"
#include "report/text/columns.hpp"

#include <fmt/format.h>

namespace circa::cli {
namespace {

std::string entry(std::string_view name, std::string_view value) {
    constexpr std::size_t indent = 18;
    return value.empty()
               ? ""
               : fmt::format("  {:<{}} {}\n", name, indent - 3, host::wrapped(value, indent));
}

std::string describe_parameter(const circa_parameter& parameter) {
    std::string preset = "required";
    if (parameter.default_value != nullptr) {
        preset = std::string("default ") +
                 (*parameter.default_value != '\0' ? parameter.default_value : "none");
    }
    return fmt::format("{}: {} ({}; {})", parameter.name, parameter.help,
                       host::describe_values(parameter), preset);
}

std::string describe_solver(const host::SolverEntry& solver) {
    const circa_solver& raw = *solver.raw;
    Words options = host::honoured_options(solver);
    std::ranges::transform(options, options.begin(), host::shown_option);
    const auto stated = [](const char* text) { return text != nullptr ? text : ""; };
    std::string text = fmt::format("{}: {}\n", solver.name, host::printable(raw.summary)) +
                       entry("Problem", raw.problem) + entry("Source", stated(raw.source)) +
                       entry("Guarantee", stated(raw.guarantee)) +
                       entry("Requirements", stated(raw.requirements)) +
                       entry("Practical size", stated(raw.practical_size)) +
                       entry("Options", options.empty() ? "none" : host::listed(options));
    for (std::size_t i = 0; i < raw.parameter_count; ++i) {
        text += entry(i == 0 ? "Parameters" : "", describe_parameter(*raw.parameters[i]));
    }
    return text + entry("Parameters", raw.parameter_count == 0 ? "none" : "") +
           entry("Library", solver.library.string());
}

std::string describe_problem(const host::ProblemEntry& problem, host::Registry& registry) {
    Words shared;
    for (const Option& option : host::reading_for(problem).options(&problem)) {
        shared.push_back(host::spelled(option.name));
    }
    std::string text =
        fmt::format("{}: {}\n", problem.name, host::printable(problem.raw->summary)) +
        entry("Also called", host::listed(host::names_in(problem.raw->aliases))) +
        entry("Input", host::reading_for(problem).input) + entry("Options", host::listed(shared));
    for (const Option& option : host::own_options(problem)) {
        text += entry("", host::spelled(option.name) + ": " + option.help);
    }
    Words rules;
    for (const host::RuleEntry& rule : problem.rules) {
        rules.push_back(host::spelled(rule.name));
    }
    text += entry("Rules", host::listed(rules));
    for (const circa_role* role : problem.roles()) {
        text += entry("Role", fmt::format("{}: {}", role->name, role->help));
    }
    Words solvers;
    for (const host::SolverEntry& solver : registry.solvers()) {
        if (solver.problem == problem.name) {
            solvers.push_back(solver.name);
        }
    }
    return text + entry("Solvers", host::listed(solvers)) +
           entry("Library", problem.library.string());
}

}  // namespace

int describe_command(const Words& words) {
    const std::optional<CommandLine> line = CommandLine::parse(
        {"describe",
         {"NAME"},
         "Describes a solver: its source, guarantee, requirements, practical "
         "size and parameters. NAME may also "
         "be a problem, a rule, a metric or a reader. A short name describes all that go by it.",
         "  circa describe msr/exact\n  circa describe haversine\n"},
        words);
    if (!line) {
        return exit_status::success;
    }
    const std::string& name = line->operand(0);
    const std::shared_ptr<host::Registry> registry = line->load_plugins();
    std::string text;
    Words names;
    for (const host::ProblemEntry& problem : registry->problems()) {
        names.push_back(problem.name);
        text += problem.goes_by(name) ? "\n" + describe_problem(problem, *registry) : "";
    }
    for (const host::RuleEntry& rule : registry->rules()) {
        names.push_back(rule.name);
        if (rule.name == name) {
            text += fmt::format("\n--{} {}\n", rule.name, host::printable(rule.raw->value)) +
                    entry("Rule", host::printable(rule.raw->help)) +
                    entry("Library", rule.library.string());
        }
    }
    if (const auto reader = registry->reader(name)) {
        text += fmt::format("\n{}: {}\n", reader->name, host::printable(reader->raw->summary)) +
                entry("Extensions", host::listed(host::names_in(reader->raw->extensions))) +
                entry("Library", reader->library.string());
    }
    for (const host::SolverEntry& solver : registry->solvers()) {
        names.push_back(solver.name);
        if (host::is_called(solver.name, name)) {
            text += "\n" + describe_solver(solver);
        }
    }
    for (const host::MetricListing& metric : host::list_metrics(*registry)) {
        names.push_back(metric.name);
        if (host::is_called(metric.name, name)) {
            text += fmt::format("\n{}: {}\n", metric.name, host::printable(metric.summary)) +
                    entry("Library", metric.library.empty() ? "built in" : metric.library.string());
        }
    }
    if (text.empty()) {
        throw Refusal(host::unknown_name("solver, problem or metric", name, names));
    }
    print(text.substr(1));
    return exit_status::success;
}

}  // namespace circa::cli
