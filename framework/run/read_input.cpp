#include "run/read_input.hpp"

#include "loader/abi_checks.hpp"
#include "run/argument_list.hpp"
#include "shapes/shape.hpp"
#include "text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

InstanceExtras own_values(const ProblemEntry& problem, const OptionValues& given) {
    InstanceExtras extras;
    for (const circa_parameter* option : problem.options()) {
        if (!given.has(option->name) && option->default_value == nullptr) {
            continue;
        }
        std::string text =
            given.has(option->name) ? given.text(option->name) : option->default_value;
        text = text.empty() && option->type == CIRCA_PARAMETER_BOOLEAN ? "true" : text;
        const std::optional<double> number = parameter_number(*option, text);
        if (!number) {
            throw Refusal(fmt::format("{} takes {}, but got {}", spelled(option->name),
                                      describe_values(*option), in_quotes(text)));
        }
        extras.options[option->name] = {*number, text};
    }
    return extras;
}

/// Calls `check` or `describe`, and returns its message.
std::string ask_problem(const Input& input, decltype(circa_problem::check) question) {
    return input.instance.with_abi([&](const circa_instance& raw) {
        try {
            return detail::checked(
                [&](circa_message* text) { return question(input.problem.raw->self, &raw, text); });
        } catch (const Fault& fault) {
            throw Fault(fmt::format("the problem {} failed: {}", input.problem.name, fault.what()));
        }
    });
}

}  // namespace

std::vector<Option> own_options(const ProblemEntry& problem) {
    std::vector<Option> options;
    for (const circa_parameter* option : problem.options()) {
        constexpr std::array values{"N", "X", "", "TEXT"};
        const bool has_default =
            option->default_value != nullptr && option->type != CIRCA_PARAMETER_BOOLEAN;
        options.push_back(
            {option->name, values.at(option->type),
             printable(option->help) +
                 (has_default ? fmt::format(" (default {})", option->default_value) : "")});
    }
    return options;
}

std::vector<Option> all_options(const ProblemEntry& problem) {
    std::vector<Option> options = own_options(problem);
    std::ranges::copy(shape_of(problem).options(&problem), std::back_inserter(options));
    std::ranges::copy(reading_options(), std::back_inserter(options));
    return options;
}

Input read_input(InputRequest request, Registry& registry) {
    InputFiles files(request, registry);
    Input input = shape_of(request.problem)
                      .read(request, files, own_values(request.problem, request.options), registry);
    input.problem = request.problem;
    input.plan_options = plan_options(request.options);
    files.finish(input.notes);
    if (input.problem.raw->check != nullptr) {
        ask_problem(input, input.problem.raw->check);
    }
    return input;
}

std::string task_text(const Input& input) {
    const circa_problem& problem = *input.problem.raw;
    const std::string limits = shape_of(input.instance).limits_text(input);
    if (problem.describe != nullptr) {
        return ask_problem(input, problem.describe) + limits;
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
