#pragma once

#include "cli/commands.hpp"
#include "core/loader/registry.hpp"
#include "io/text/option_values.hpp"
#include "report/text/columns.hpp"

#include <map>
#include <memory>
#include <optional>

namespace circa::cli {

using host::Option;

struct OptionGroup {
    std::string title;
    std::vector<Option> options;
    std::string remark{};  ///< For the help, in brackets after the title.
};

/// What a command accepts. Every command also takes --help, --options and --plugin-path.
struct Syntax {
    const char* command;
    std::vector<const char*> operands;  ///< Like "FILE".
    std::string purpose;
    const char* examples;
    std::vector<OptionGroup> groups{};
    host::TextRows entries{};         ///< A list that follows the purpose.
    std::vector<Option> preferred{};  ///< These win over any others of the same name.
    std::string stand_in{};  ///< With this option, the last operand may be left out, and is empty.
    bool last_repeats = false;  ///< The last operand may be given several times.
};

/// Whether both are the same option, or two ways to limit the number of sites.
inline bool set_the_same(std::string_view one, std::string_view other) {
    const auto limits_sites = [](std::string_view name) {
        return name == "k" || name == "max-open" || name == "open";
    };
    return one == other || (limits_sites(one) && limits_sites(other));
}

/// A path in a file of options. It counts from that file's folder if it leads to something there.
std::string path_beside(const std::string& options_file, const std::string& path);

/// One command's parsed words.
class CommandLine : public host::OptionValues {
public:
    /// Prints the help and returns nothing if --help is among the words.
    static std::optional<CommandLine> parse(Syntax syntax, const Words& words);

    const std::string& operand(std::size_t position) const { return operands_.at(position); }
    const Words& operands() const { return operands_; }
    const host::OptionValues& values() const { return *this; }

    /// Those of the command line itself, without any from the file of --options.
    const host::OptionValues& typed() const { return typed_; }

    /// From --plugin-path, then CIRCA_PLUGIN_PATH.
    std::vector<std::filesystem::path> plugin_paths() const;

    /// Plugins from there, and then from beside the program.
    std::shared_ptr<host::Registry> load_plugins() const;

private:
    void add_from_file(const Syntax& syntax, const std::map<std::string, Option>& known);

    Words operands_;
    host::OptionValues typed_;
};

}  // namespace circa::cli
