#include "cli/variations.hpp"

#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::cli {
namespace {

std::optional<Option> option_called(const ProblemLine& command, const std::string& name) {
    const std::vector<Option> all = host::all_options(command.problem);
    const auto found = std::ranges::find(all, name, &Option::name);
    return found != all.end() && !found->value.empty() ? std::optional(*found) : std::nullopt;
}

/// Whether the variation takes the place of that value of its option.
bool replaces(const host::Variation& variation, const std::string& value) {
    return variation.key.empty() || host::key_of_setting(value) == variation.key;
}

void check_variation(const ProblemLine& command, host::Variation& variation) {
    const std::optional<Option> option = option_called(command, variation.option);
    if (!option && variation.name() == "closed") {
        if (!command.line.has("start") || !command.problem.is_on_sites()) {
            throw Refusal(
                "--vary closed needs a problem that chooses sites, and today's plan as --start");
        }
        variation.loses_sites = true;
        return;
    }
    if (!option) {
        Words known;
        for (const Option& each : host::all_options(command.problem)) {
            if (!each.value.empty()) {
                known.push_back(each.name);
            }
        }
        throw Refusal("--vary: " + host::unknown_name("option", variation.option, known));
    }
    if (const bool has_key = option->value.find_first_of("=@") != std::string::npos;
        has_key == variation.key.empty() && option->name != "sheet" &&
        (option->repeatable || !has_key)) {
        throw Refusal(
            has_key
                ? fmt::format("--vary {0} needs to know which: write {0}:NAME=VALUES, as in "
                              "use:demand=a,b, budget:capex=1e6,2e6 or service-level:100=0.8,0.9",
                              option->name)
                : fmt::format("--vary {} takes no name after a colon", option->name));
    }
    if (std::ranges::any_of(command.line.typed().texts(variation.option),
                            [&](const std::string& value) { return replaces(variation, value); })) {
        throw Refusal(host::spelled(variation.option) + " is varied, and also given");
    }
}

}  // namespace

std::vector<host::Variation> variations_of(const ProblemLine& command) {
    const auto takes_ranges = [&](const std::string& name) {
        return option_called(command, name).value_or(Option{}).value.find("..") !=
               std::string::npos;
    };
    std::vector<host::Variation> variations;
    for (const std::string& setting : command.line.texts("vary")) {
        host::Variation variation = host::parse_variation(setting, takes_ranges);
        check_variation(command, variation);
        if (std::ranges::count(variations, variation.name(), &host::Variation::name) > 0) {
            throw Refusal(host::spelled(variation.option) + " is varied, and also given");
        }
        variations.push_back(std::move(variation));
    }
    if (variations.empty()) {
        throw Refusal("sweep needs --vary, such as --vary k=2..12");
    }
    return variations;
}

host::OptionValues options_in_scenario(const ProblemLine& command,
                                       const std::vector<host::Variation>& variations,
                                       const Words& values) {
    host::OptionValues options;
    for (const auto& [name, given] : command.line.all()) {
        for (const std::string& value : given) {
            if (std::ranges::none_of(variations, [&, &option =
                                                         name](const host::Variation& variation) {
                    return (variation.option == option || (set_the_same(variation.option, option) &&
                                                           !command.line.typed().has(option))) &&
                           replaces(variation, value);
                })) {
                options.add(name, value);
            }
        }
    }
    for (std::size_t i = 0; i < variations.size(); ++i) {
        if (const std::optional<Option> option = option_called(command, variations[i].option)) {
            options.add(option->name, host::setting_for(variations[i], values[i], option->value));
        }
    }
    return options;
}

}  // namespace circa::cli
