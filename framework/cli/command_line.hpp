#pragma once

#include "cli/commands.hpp"
#include "loader/registry.hpp"

#include <map>
#include <memory>
#include <optional>

namespace circa::cli {

struct Option {
    const char* name;   ///< "time-limit", or "output,o" with a short form.
    const char* value;  ///< What the help calls its value; null for a switch.
    const char* help;
    bool repeatable = false;
};

struct OptionGroup {
    const char* title;
    std::vector<Option> options;
};

/// What a command accepts. Every command also takes --help and --plugin-path.
struct Syntax {
    const char* command;
    std::vector<const char*> operands;  ///< Like "FILE".
    const char* purpose;
    const char* examples;
    std::vector<OptionGroup> groups{};
};

/// One command's parsed words. Every method throws a Refusal that names the option at fault.
class CommandLine {
public:
    /// Prints the help and returns nothing if --help is among the words.
    static std::optional<CommandLine> parse(Syntax syntax, const Words& words);

    const std::string& operand(std::size_t position) const { return operands_.at(position); }
    bool has(const std::string& name) const { return values_.contains(name); }

    /// Empty if the option is absent.
    std::string text(const std::string& name) const;
    Words texts(const std::string& name) const;
    std::optional<double> real(const std::string& name) const;
    std::optional<std::int64_t> integer(const std::string& name) const;

    /// From --plugin-path, then CIRCA_PLUGIN_PATH.
    std::vector<std::filesystem::path> plugin_paths() const;

    /// Plugins from there, and then from beside the program.
    std::shared_ptr<host::Registry> load_plugins() const;

private:
    Words operands_;
    std::map<std::string, Words> values_;
};

/// How a user types the option: "-k", "--power".
std::string spelled(const std::string& name);

}  // namespace circa::cli
