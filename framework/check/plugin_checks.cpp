#include "check/plugin_checks.hpp"

#include "check/metric_checks.hpp"
#include "check/problem_checks.hpp"
#include "check/rule_checks.hpp"
#include "check/solver_checks.hpp"
#include "core/loader/plugin_library.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {

std::vector<PluginCheck> plugin_checks(const circa_plugin& plugin,
                                       const std::shared_ptr<Registry>& registry,
                                       const std::vector<std::string>& settings,
                                       const std::vector<OwnInstance>& own,
                                       const std::filesystem::path& folder) {
    const std::string prefix = std::string(plugin.name) + "/";
    if (plugin.solver_count + plugin.metric_count + problems_of(plugin).size() +
            readers_of(plugin).size() + rules_of(plugin).size() ==
        0) {
        throw Fault("it has no solver, metric, problem, rule or reader");
    }
    std::vector<PluginCheck> checks;
    for (const circa_problem* problem : problems_of(plugin)) {
        checks.push_back({problem->name, "it prices every solution of small instances", [=] {
                              return check_problem_on_samples(registry->problem(problem->name),
                                                              *registry, folder);
                          }});
    }
    for (const circa_rule* rule : rules_of(plugin)) {
        checks.push_back({spelled(rule->name), "its rows agree with its check",
                          [=] { return check_rule_on_samples(rule->name, *registry, folder); }});
    }
    for (const OwnInstance& instance : own) {
        if (!instance.input.problem.applied_rules.empty()) {
            checks.push_back({instance.words, "the rules' rows agree with their checks",
                              [=] { return check_rules_on(instance.input); }});
        }
    }
    for (const circa_solver* solver : std::span(plugin.solvers, plugin.solver_count)) {
        if (std::ranges::count(registry->problems(), solver->problem, &ProblemEntry::name) == 0) {
            throw Fault(fmt::format("the problem {} of its solver {} is unknown",
                                    in_quotes(solver->problem), solver->name));
        }
        const SolverEntry& entry = registry->solver(prefix + solver->name, solver->problem);
        for (SolverCheck& check : solver_checks(registry, entry, settings, own, folder)) {
            checks.push_back({entry.name, check.name, std::move(check.run)});
        }
    }
    for (const circa_metric_type* metric : std::span(plugin.metrics, plugin.metric_count)) {
        const std::string name = prefix + metric->name;
        checks.push_back({name, "its description is complete", [metric] {
                              return trim(metric->summary).empty()
                                         ? Verdict{Verdict::failed, "it lacks a summary"}
                                         : Verdict{};
                          }});
        checks.push_back({name, "it has the traits that it claims",
                          [=] { return check_metric_traits(*registry, name); }});
    }
    return checks;
}

}  // namespace circa::host
