#include "check/plugin_checks.hpp"
#include "cli/child_process.hpp"
#include "cli/command_line.hpp"
#include "cli/problem_options.hpp"
#include "cli/terminal.hpp"
#include "core/loader/plugin_library.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <iomanip>
#include <sstream>

namespace circa::cli {
namespace {

using host::Json;
using host::PluginCheck;
using host::Verdict;

constexpr std::array verdict_names{"pass", "fail", "skip"};

/// Reads each --instance as `circa solve` reads its words.
std::vector<host::OwnInstance> own_instances(const CommandLine& line,
                                             const std::vector<std::filesystem::path>& plugins) {
    std::vector<host::OwnInstance> instances;
    for (const std::string& text : line.texts("instance")) {
        Words words;
        std::istringstream stream(text);
        for (std::string word; stream >> std::quoted(word);) {
            words.push_back(word);
        }
        for (const std::filesystem::path& path : plugins) {
            words.insert(words.end(), {"--plugin-path", path.string()});
        }
        if (const auto command =
                ProblemLine::parse({"solve", {"PROBLEM", "FILE"}, "", "", {}}, words)) {
            instances.push_back({text, command->read_input()});
        }
    }
    return instances;
}

/// Loads the library, so only a child process may call this.
std::vector<PluginCheck> checks_of(const std::filesystem::path& library, const CommandLine& line,
                                   const std::filesystem::path& folder) {
    const circa_plugin& plugin = host::load_plugin(library);
    std::vector<std::filesystem::path> paths = line.plugin_paths();
    paths.insert(paths.begin(), library);
    const auto registry = std::make_shared<host::Registry>(paths, host::bundled_plugin_folder());
    return host::plugin_checks(plugin, registry, line.texts("set"), own_instances(line, paths),
                               folder);
}

/// Collects the verdicts, and prints each as it comes unless JSON is wanted.
class CheckReport {
public:
    explicit CheckReport(bool as_json) : as_json_(as_json) {}

    void add(const std::string& subject, const std::string& check, const Verdict& verdict) {
        ++counts_.at(verdict.kind);
        rows_.push_back({{"subject", subject},
                         {"check", check},
                         {"result", verdict_names.at(verdict.kind)},
                         {"detail", verdict.detail}});
        if (!as_json_) {
            print(host::printable(fmt::format(
                      "{}  {}: {}{}{}",
                      verdict.kind == Verdict::failed ? "FAIL" : verdict_names.at(verdict.kind),
                      subject, check, verdict.detail.empty() ? "" : ": ", verdict.detail)) +
                  "\n");
        }
    }

    /// Returns the exit status.
    int finish() const {
        const auto [passed, failed, skipped] = counts_;
        print(as_json_ ? host::json_text({{"passed", passed},
                                          {"failed", failed},
                                          {"skipped", skipped},
                                          {"checks", rows_}})
                       : fmt::format("\nchecks: {} passed, {} failed, {} skipped\n", passed, failed,
                                     skipped));
        return failed == 0 ? exit_status::success : exit_status::fault;
    }

private:
    bool as_json_;
    std::array<int, 3> counts_{};
    Json rows_ = Json::array();
};

std::filesystem::path new_temporary_folder() {
    std::string name = (std::filesystem::temp_directory_path() / "circa-check-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
        throw Refusal("cannot make a folder in " + std::filesystem::temp_directory_path().string() +
                      "; set TMPDIR");
    }
    return name;
}

Syntax check_plugin_syntax() {
    return {
        "check-plugin",
        {"LIBRARY"},
        "Tests a plugin: that it loads, that its descriptions are complete, that its solvers' "
        "solutions and claims hold against brute force, that they stop when asked, that its rules' "
        "rows agree with their checks, and that its "
        "metrics have the traits that they claim. Each check runs in a process of its own, and "
        "saves the instance on which it fails. The "
        "exit status is 1 if one fails.",
        "  circa check-plugin build/mine.so\n",
        {{"Checking",
          {{"set", "KEY=VALUE", "Set a parameter of the solvers that have it. Repeatable", true},
           {"instance", "WORDS",
            "Also check on a small instance of your own, named as for `circa solve`: \"uflp "
            "five.csv -k 2\". Repeatable",
            true},
           {"time-limit", "SECONDS", "After which one check counts as hung (default 15)"},
           {"json", "", "Print JSON"}}}}};
}

}  // namespace

int check_plugin_command(const Words& words) {
    const std::optional<CommandLine> line = CommandLine::parse(check_plugin_syntax(), words);
    if (!line) {
        return exit_status::success;
    }
    const std::filesystem::path library = line->operand(0);
    const double time_limit = line->real("time-limit").value_or(15);
    if (std::error_code error; !std::filesystem::is_regular_file(library, error)) {
        throw Refusal(library.string() + ": there is no such file");
    }
    if (time_limit <= 0) {
        throw Refusal(fmt::format("--time-limit must be above 0, but is {}", time_limit));
    }
    const auto list_checks = [&] {
        Json names = Json::array();
        for (const PluginCheck& check : checks_of(library, *line, {})) {
            names.push_back({{"subject", check.subject}, {"name", check.name}});
        }
        return names;
    };
    CheckReport report(line->has("json"));
    const ChildReport plan = run_in_child(list_checks, time_limit);
    report.add(library.string(), "it loads",
               {plan.failure.empty() ? Verdict::passed : Verdict::failed, plan.failure});
    const std::filesystem::path saved = new_temporary_folder();
    for (std::size_t i = 0; i < plan.report.size(); ++i) {
        const std::filesystem::path folder = saved / std::to_string(i + 1);
        const auto run_check = [&] {
            const Verdict verdict = checks_of(library, *line, folder).at(i).run();
            return Json{{"kind", verdict.kind}, {"detail", verdict.detail}};
        };
        const ChildReport child = run_in_child(run_check, time_limit);
        Verdict verdict = child.failure.empty()
                              ? Verdict{child.report["kind"], child.report["detail"]}
                              : Verdict{Verdict::failed, child.failure};
        if (verdict.kind == Verdict::failed && std::filesystem::exists(folder)) {
            verdict.detail +=
                "; the instance is saved: sh " + (folder / host::repeat_script).string();
        } else {
            std::filesystem::remove_all(folder);
        }
        report.add(plan.report[i]["subject"], plan.report[i]["name"], verdict);
    }
    std::error_code not_empty;
    std::filesystem::remove(saved, not_empty);
    return report.finish();
}

}  // namespace circa::cli
