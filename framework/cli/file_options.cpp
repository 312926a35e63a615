/// --options FILE: how its lines join those of the command line.
#include "cli/command_line.hpp"
#include "core/text/strings.hpp"
#include "io/plans/scenarios.hpp"
#include "io/text/options_file.hpp"

#include <set>

namespace circa::cli {
namespace {

/// One file may serve several commands, each of which lacks some of these.
bool belongs_to_some_command(const std::string& name) {
    static const std::set<std::string> names{
        "solver", "set",          "time-limit", "gap", "threads", "seed",    "start", "vary",
        "output", "sites-output", "json",       "csv", "quiet",   "verbose", "plan",  "result"};
    return names.contains(name);
}

bool is_switched_on(const host::TextFile& file, const host::FileOption& given) {
    static const std::map<std::string, bool> words{{"true", true}, {"yes", true},    {"on", true},
                                                   {"1", true},    {"false", false}, {"no", false},
                                                   {"off", false}, {"0", false}};
    const auto found = words.find(host::lower_case(given.value));
    if (found == words.end()) {
        file.refuse(given.line,
                    given.name + " takes true or false, but got " + host::in_quotes(given.value));
    }
    return found->second;
}

bool is_overridden(const host::OptionValues& typed, const Option& option,
                   const host::FileOption& given) {
    if (!option.repeatable || option.value == "FILE") {
        return std::ranges::any_of(
            typed.all(), [&](const auto& own) { return set_the_same(own.first, given.name); });
    }
    return std::ranges::count(typed.texts(given.name), host::key_of_setting(given.value),
                              host::key_of_setting) > 0;
}

}  // namespace

std::string path_beside(const std::string& options_file, const std::string& path) {
    const std::filesystem::path beside = std::filesystem::path(options_file).parent_path() / path;
    std::error_code ignored;
    return !path.empty() && std::filesystem::exists(beside, ignored) ? beside.string() : path;
}

void CommandLine::add_from_file(const Syntax& syntax, const std::map<std::string, Option>& known) {
    const std::string path = text("options");
    const host::TextFile file = host::read_text(path);

    std::map<std::string, std::string> operands;
    for (const host::FileOption& given : host::parse_options_file(file)) {
        const auto option = known.find(given.name);
        if (std::ranges::count(syntax.operands, given.name, host::lower_case) > 0) {
            operands[given.name] =
                given.name == "problem" ? given.value : path_beside(path, given.value);
        } else if (option == known.end() || given.name == "options") {
            Words names;
            std::ranges::transform(known, std::back_inserter(names),
                                   [](const auto& each) { return each.first; });
            std::erase(names, "options");
            if (!belongs_to_some_command(given.name)) {
                file.refuse(given.line, host::unknown_name("option", given.name, names));
            }
        } else if (const auto& [name, value, help, repeatable] = option->second;
                   !is_overridden(typed_, option->second, given) &&
                   (!value.empty() || is_switched_on(file, given))) {
            if (has(given.name) && !repeatable) {
                file.refuse(given.line, given.name + " is given twice");
            }
            const bool is_input = (value == "FILE" || value == "PLAN" || value == "PATH") &&
                                  !given.name.ends_with("output");
            add(given.name,
                value.empty() ? "" : (is_input ? path_beside(path, given.value) : given.value));
        }
    }
    for (std::size_t i = operands_.size();
         i < syntax.operands.size() && operands.contains(host::lower_case(syntax.operands[i]));
         ++i) {
        operands_.push_back(operands.at(host::lower_case(syntax.operands[i])));
    }
}

}  // namespace circa::cli
