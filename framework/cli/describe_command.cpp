#include "cli/command_line.hpp"
#include "cli/terminal.hpp"
#include "loader/named_metrics.hpp"
#include "run/admission.hpp"
#include "text/columns.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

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
    const auto stated = [](const char* text) { return text != nullptr ? text : ""; };
    std::string text =
        fmt::format("{}: {}\n", solver.name, host::printable(raw.summary)) +
        entry("Problem", raw.problem) + entry("Source", stated(raw.source)) +
        entry("Guarantee", stated(raw.guarantee)) +
        entry("Requirements", stated(raw.requirements)) +
        entry("Practical size", stated(raw.practical_size)) +
        entry("Options", raw.options != 0 ? host::listed(host::option_names(raw.options)) : "none");
    for (std::size_t i = 0; i < raw.parameter_count; ++i) {
        text += entry(i == 0 ? "Parameters" : "", describe_parameter(*raw.parameters[i]));
    }
    return text + entry("Parameters", raw.parameter_count == 0 ? "none" : "") +
           entry("Library", solver.library.string());
}

}  // namespace

int describe_command(const Words& words) {
    const std::optional<CommandLine> line =
        CommandLine::parse({"describe",
                            {"NAME"},
                            "Describes a solver: its source, guarantee, requirements, practical "
                            "size and parameters. NAME may also "
                            "be a metric. A short name describes all that go by it.",
                            "  circa describe msr/exact\n  circa describe haversine\n"},
                           words);
    if (!line) {
        return exit_status::success;
    }
    const std::string& name = line->operand(0);
    const std::shared_ptr<host::Registry> registry = line->load_plugins();
    std::string text;
    Words names;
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
        throw Refusal(host::unknown_name("solver or metric", name, names));
    }
    print(text.substr(1));
    return exit_status::success;
}

}  // namespace circa::cli
