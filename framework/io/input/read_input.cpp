#include "io/input/read_input.hpp"

#include "core/run/argument_list.hpp"
#include "core/run/verify.hpp"
#include "core/text/strings.hpp"
#include "io/input/rule_input.hpp"
#include "io/input/shape_reading.hpp"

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

void spell_out_exact_count(OptionValues& options) {
    const std::string count = std::to_string(options.count("open", 1).value_or(0));
    for (const std::string name : {"k", "max-open", "min-open"}) {
        if (options.has(name)) {
            throw Refusal("--open sets both limits on the count of sites, so it cannot go with " +
                          spelled(name));
        }
    }
    options.add("k", count);
    options.add("min-open", count);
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
    std::ranges::copy(reading_for(problem).options(&problem), std::back_inserter(options));
    std::ranges::copy(rule_options(problem), std::back_inserter(options));
    std::ranges::copy(reading_options(), std::back_inserter(options));
    std::ranges::copy(presentation_options(problem), std::back_inserter(options));
    return options;
}

Input read_input(InputRequest request, Registry& registry) {
    if (request.options.has("open") && takes_exact_count(request.problem)) {
        spell_out_exact_count(request.options);
    }
    InputFiles files(request, registry);
    Input input = reading_for(request.problem)
                      .read(request, files, own_values(request.problem, request.options), registry);
    input.problem = request.problem;
    input.registry = registry.weak_from_this();
    input.plan_options = plan_options(request.options);
    files.finish(input.notes);
    read_presentation(request.options, input);
    if (input.problem.raw->check != nullptr) {
        ask_problem(input.problem, input.instance, input.problem.raw->check);
    }
    apply_rules(files.reading().rules, input);
    if (!request.has_baseline) {
        require_baseline(input);
    }
    return input;
}

}  // namespace circa::host
