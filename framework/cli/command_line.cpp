#include "cli/command_line.hpp"

#include "cli/terminal.hpp"
#include "core/loader/plugin_library.hpp"
#include "core/text/strings.hpp"
#include "report/text/columns.hpp"

#include <fmt/format.h>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include <cstdlib>

namespace circa::cli {
namespace {

namespace po = boost::program_options;
using host::in_quotes;
using host::spelled;

std::string main_name(const Option& option) {
    return host::split(option.name, ',').front();
}

std::string usage(const Syntax& syntax) {
    std::string text = fmt::format("circa {}", syntax.command);
    for (const char* operand : syntax.operands) {
        text += fmt::format(" {}", operand);
    }
    return text + (syntax.last_repeats ? "..." : "") + " [options]";
}

std::string help(const Syntax& syntax) {
    constexpr std::size_t indent = 26;
    std::string text = fmt::format(
        "Usage: {}\n\n{}\n{}\nExamples:\n{}", usage(syntax), host::wrapped(syntax.purpose, 0),
        syntax.entries.empty() ? "" : "\nProblems:\n" + host::aligned(syntax.entries, "ll"),
        syntax.examples);
    for (const OptionGroup& group : syntax.groups) {
        text += fmt::format("\n{}{}:\n", group.title,
                            group.remark.empty() ? "" : " (" + group.remark + ")");
        for (const Option& option : group.options) {
            const Words names = host::split(option.name, ',');
            const std::string form =
                fmt::format("  {}{} {}", names.size() > 1 ? spelled(names[1]) + ", " : "",
                            spelled(names[0]), option.value);
            text += fmt::format(
                "{:<{}}{}\n", form.size() < indent ? form : form + "\n" + std::string(indent, ' '),
                indent, host::wrapped(option.help, indent));
        }
    }
    return text;
}

/// The option with that one-letter name, or null.
const Option* short_option(const std::map<std::string, Option>& known, char letter) {
    for (const auto& [name, option] : known) {
        if (host::split(option.name, ',').back() == std::string(1, letter)) {
            return &option;
        }
    }
    return nullptr;
}

/// The option that takes the word after this one as its value, or null. Short ones join, as in -qo.
const Option* awaiting_value(const std::map<std::string, Option>& known, const std::string& word) {
    if (word.starts_with("--")) {
        const auto found = known.find(word.substr(2));
        return found != known.end() && !found->second.value.empty() ? &found->second : nullptr;
    }
    for (std::size_t i = 1; word.starts_with('-') && i < word.size(); ++i) {
        const Option* option = short_option(known, word[i]);
        if (option == nullptr || !option->value.empty()) {
            return i + 1 == word.size() ? option : nullptr;
        }
    }
    return nullptr;
}

/// Boost would take the next word as the value, even if that is an option.
void refuse_missing_values(const std::map<std::string, Option>& known, const Words& words) {
    for (std::size_t i = 0; i + 1 < words.size() && words[i] != "--"; ++i) {
        const Option* option = awaiting_value(known, words[i]);
        if (option == nullptr) {
            continue;
        }
        const std::string& next = words[++i];
        if (next.size() > 1 && next[0] == '-' &&
            (next[1] == '-' || short_option(known, next[1]) != nullptr)) {
            throw Refusal(fmt::format("{} needs a value ({}), but is followed by the option {}",
                                      words[i - 1], option->value, host::printable(next)));
        }
    }
}

/// Splits the words. Values stay text here, so that their messages are ours.
std::vector<po::option> tokenize(const std::map<std::string, Option>& known, const Words& words) {
    refuse_missing_values(known, words);
    po::options_description description;
    Words spellings;
    for (const auto& [name, option] : known) {
        const std::string declared = name.size() == 1 ? "," + name : option.name;
        if (!option.value.empty()) {
            description.add_options()(declared.c_str(), po::value<std::string>());
        } else {
            description.add_options()(declared.c_str(), "");
        }
        spellings.push_back(spelled(name));
    }
    // No abbreviations: a later option could make one ambiguous, and break a script.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    try {
        return po::command_line_parser(words).options(description).style(style).run().options;
    } catch (const po::unknown_option& error) {
        const std::string name = error.get_option_name();
        throw Refusal(host::unknown_name("option", name.substr(0, name.find('=')), spellings));
    } catch (const po::error& error) {
        std::string message = error.what();
        if (const std::size_t place = message.find("'--k'"); place != std::string::npos) {
            message.erase(place + 1, 1);  // Boost spells every option as a long one.
        }
        throw Refusal(message);
    }
}

}  // namespace

std::optional<CommandLine> CommandLine::parse(Syntax syntax, const Words& words) {
    syntax.groups.push_back(
        {"General",
         {{"options", "OPTIONS",
           "Read options from this file, in lines of NAME = VALUE. The command line overrides it"},
          {"plugin-path", "PATH",
           "Also load the plugins in this folder, this one library, or this FILE.py. Repeatable",
           true},
          {"help,h", "", "Show this help"}}});
    std::map<std::string, Option> known;
    for (const Option& option : syntax.preferred) {
        known.emplace(main_name(option), option);
    }
    for (const OptionGroup& group : syntax.groups) {
        for (const Option& option : group.options) {
            known.emplace(main_name(option), option);
        }
    }
    CommandLine line;
    for (const po::option& given : tokenize(known, words)) {
        const std::string value = given.value.empty() ? "" : given.value.front();
        if (given.string_key.empty()) {
            line.operands_.push_back(value);
            continue;
        }
        const std::string name = given.string_key.substr(given.string_key.starts_with('-') ? 1 : 0);
        if (line.has(name) && !known.at(name).value.empty() && !known.at(name).repeatable) {
            throw Refusal(spelled(name) + " is given twice");
        }
        line.add(name, value);
    }
    if (line.has("help")) {
        print(help(syntax));
        return std::nullopt;
    }
    line.typed_ = line.values();
    if (line.has("options") && known.at("options").value == "OPTIONS") {
        line.add_from_file(syntax, known);
    }
    if (line.operands_.size() + 1 == syntax.operands.size() && line.has(syntax.stand_in)) {
        line.operands_.emplace_back();
    }
    if (line.operands_.size() < syntax.operands.size()) {
        throw Refusal(fmt::format("{} is missing; usage: {}",
                                  syntax.operands[line.operands_.size()], usage(syntax)));
    }
    if (line.operands_.size() > syntax.operands.size() && !syntax.last_repeats) {
        throw Refusal(fmt::format("unexpected {}; usage: {}",
                                  in_quotes(line.operands_[syntax.operands.size()]),
                                  usage(syntax)));
    }
    return line;
}

std::vector<std::filesystem::path> CommandLine::plugin_paths() const {
    Words lists = texts("plugin-path");
    if (const char* variable = std::getenv("CIRCA_PLUGIN_PATH")) {  // NOLINT(concurrency-mt-unsafe)
        lists.emplace_back(variable);
    }
    std::vector<std::filesystem::path> paths;
    for (const std::string& list : lists) {
        std::ranges::copy(host::split(list, ':'), std::back_inserter(paths));
    }
    return paths;
}

std::shared_ptr<host::Registry> CommandLine::load_plugins() const {
    return std::make_shared<host::Registry>(plugin_paths(), host::bundled_plugin_folder(),
                                            print_warning);
}

}  // namespace circa::cli
