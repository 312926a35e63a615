#include "check/metric_checks.hpp"
#include "check/solver_checks.hpp"
#include "cli/child_process.hpp"
#include "cli/command_line.hpp"
#include "cli/terminal.hpp"
#include "loader/plugin_library.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>

namespace circa::cli {
namespace {

using host::Json;
using host::Verdict;

constexpr std::array verdict_names{"pass", "fail", "skip"};

/// One check of one solver or metric.
struct PluginCheck {
    std::string subject;
    std::string name;
    std::function<Verdict()> run;
};

/// Loads the library, so only a child process may call this.
std::vector<PluginCheck> checks_of(const std::filesystem::path& library, const CommandLine& line) {
    const circa_plugin& plugin = host::load_plugin(library);
    std::vector<std::filesystem::path> paths = line.plugin_paths();
    paths.insert(paths.begin(), library);
    const auto registry = std::make_shared<host::Registry>(paths, host::bundled_plugin_folder());
    const std::string prefix = std::string(plugin.name) + "/";
    if (plugin.solver_count + plugin.metric_count == 0) {
        throw Fault("it has neither a solver nor a metric");
    }
    std::vector<PluginCheck> checks;
    for (const circa_solver* solver : std::span(plugin.solvers, plugin.solver_count)) {
        if (!problem_named(solver->problem)) {
            throw Fault(fmt::format("the problem {} of its solver {} is unknown",
                                    host::in_quotes(solver->problem), solver->name));
        }
        const host::SolverEntry& entry = registry->solver(prefix + solver->name);
        for (host::SolverCheck& check : solver_checks(registry, entry, line.texts("set"))) {
            checks.push_back({entry.name, check.name, std::move(check.run)});
        }
    }
    for (const circa_metric_type* metric : std::span(plugin.metrics, plugin.metric_count)) {
        const std::string name = prefix + metric->name;
        checks.push_back({name, "its description is complete", [metric] {
                              return host::trim(metric->summary).empty()
                                         ? Verdict{Verdict::failed, "it lacks a summary"}
                                         : Verdict{};
                          }});
        checks.push_back({name, "it has the traits that it claims",
                          [=] { return check_metric_traits(*registry, name); }});
    }
    return checks;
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

Syntax check_plugin_syntax() {
    return {
        "check-plugin",
        {"LIBRARY"},
        "Tests a plugin: that it loads, that its descriptions are complete, that its solvers' "
        "solutions and claims hold against brute force, that they stop when asked, and that its "
        "metrics have the traits that they claim. Each check runs in a process of its own. The "
        "exit status is 1 if one fails.",
        "  circa check-plugin build/mine.so\n",
        {{"Checking",
          {{"set", "KEY=VALUE", "Set a parameter of the solvers that have it. Repeatable", true},
           {"time-limit", "SECONDS", "After which one check counts as hung (default 15)"},
           {"json", nullptr, "Print JSON"}}}}};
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
        for (const PluginCheck& check : checks_of(library, *line)) {
            names.push_back({{"subject", check.subject}, {"name", check.name}});
        }
        return names;
    };
    CheckReport report(line->has("json"));
    const ChildReport plan = run_in_child(list_checks, time_limit);
    report.add(library.string(), "it loads",
               {plan.failure.empty() ? Verdict::passed : Verdict::failed, plan.failure});
    for (std::size_t i = 0; i < plan.report.size(); ++i) {
        const auto run_check = [&] {
            const Verdict verdict = checks_of(library, *line).at(i).run();
            return Json{{"kind", verdict.kind}, {"detail", verdict.detail}};
        };
        const ChildReport child = run_in_child(run_check, time_limit);
        report.add(plan.report[i]["subject"], plan.report[i]["name"],
                   child.failure.empty() ? Verdict{child.report["kind"], child.report["detail"]}
                                         : Verdict{Verdict::failed, child.failure});
    }
    return report.finish();
}

}  // namespace circa::cli
