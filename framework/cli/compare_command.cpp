#include "cli/child_process.hpp"
#include "cli/problem_options.hpp"
#include "cli/solving.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "report/comparison.hpp"

namespace circa::cli {
namespace {

using host::ComparedRun;

Syntax compare_syntax() {
    Syntax syntax{
        "compare",
        {"PROBLEM", "FILE"},
        "Runs the named solvers, or all that accept the instance, one after another, and "
        "prints one table. Each runs in a process of its own, with the whole time limit. "
        "A parameter goes to the solvers that have it.",
        "  circa compare msr towns.csv -k 4 --time-limit 5\n"
        "  circa compare msr towns.csv -k 4 --solver exact --solver greedy -o table.csv\n"};
    syntax.groups.push_back(
        solving_options({"solver", "NAME", "A solver to run. Repeatable", true}));
    syntax.groups.push_back(
        {"Output",
         {{"json", "", "Print JSON instead of the table"},
          {"csv", "", "Print CSV instead of the table"},
          {"output,o", "FILE", "Also write the table to FILE.json or FILE.csv. Repeatable", true},
          {"quiet,q", "", "Show no progress"},
          {"verbose,v", "", "Show the solvers' logs"}}});
    return syntax;
}

std::vector<host::SolverEntry> entrants(const CommandLine& line, const std::string& problem,
                                        host::Registry& registry) {
    std::vector<host::SolverEntry> solvers;
    for (const std::string& name : line.texts("solver")) {
        solvers.push_back(registry.solver(name, problem));
    }
    if (solvers.empty()) {
        solvers = registry.solvers();
        std::erase_if(solvers, [&](const auto& solver) { return solver.problem != problem; });
    }
    for (const std::string& setting : line.texts("set")) {
        const auto takes = [&](const auto& solver) {
            return !settings_for(solver, {setting}).empty();
        };
        if (std::ranges::none_of(solvers, takes)) {
            throw Refusal("--set " + host::in_quotes(setting) +
                          " names no parameter of these solvers");
        }
    }
    return solvers;
}

ComparedRun run_entrant(const host::SolverEntry& solver,
                        const std::shared_ptr<host::Registry>& registry, const host::Input& input,
                        host::SolveSettings settings, bool quiet) {
    constexpr double patience = 5;  // The host itself abandons a solver long before.
    settings.solver = solver.name;
    settings.call.parameters = settings_for(solver, settings.call.parameters);
    settings.call.start = host::Clock::now();
    const auto work = [&] {
        try {
            return ComparedRun::of(input.instance,
                                   solve_with_progress(registry, input, settings, quiet))
                .to_message();
        } catch (const Refusal& refusal) {
            return ComparedRun{.refused = true, .failure = refusal.what()}.to_message();
        }
    };
    const ChildReport child = run_in_child(work, settings.call.time_limit + patience);
    ComparedRun run = child.failure.empty() ? ComparedRun::from_message(child.report)
                                            : ComparedRun{.failure = child.failure};
    if (!run.failure.empty()) {
        run.result.solver = solver.name;
        run.result.seconds = host::seconds_since(settings.call.start);
    }
    return run;
}

/// That of the run that got furthest.
int status_of(const host::Comparison& comparison) {
    const auto any = [&](const auto& holds) {
        return std::ranges::any_of(comparison.runs(), holds);
    };
    if (interrupt_requested()) {
        return exit_status::interrupted;
    }
    if (any([](const ComparedRun& run) { return run.result.objective < infinity; })) {
        return exit_status::success;
    }
    if (any([](const ComparedRun& run) { return run.result.status == Status::infeasible; })) {
        return exit_status::infeasible;
    }
    if (any([](const ComparedRun& run) { return run.failure.empty(); })) {
        return exit_status::no_solution;
    }
    return any([](const ComparedRun& run) { return !run.refused; }) ? exit_status::fault
                                                                    : exit_status::refused;
}

}  // namespace

int compare_command(const Words& words) {
    const std::optional<ProblemLine> command = ProblemLine::parse(compare_syntax(), words);
    if (!command) {
        return exit_status::success;
    }
    const auto& [line, registry, problem, path] = *command;
    refuse_json_with_csv(line);
    const host::SolveSettings settings = solve_settings(line);
    const std::vector<host::SolverEntry> solvers = entrants(line, problem.name, *registry);
    const std::vector<host::OutputFile> files = output_files(*command, {".json", ".csv"});
    const host::Input input = command->read_input();

    defer_interrupt();
    std::vector<ComparedRun> runs;
    for (const host::SolverEntry& solver : solvers) {
        ComparedRun run = run_entrant(solver, registry, input, settings, line.has("quiet"));
        // A solver is left out if nothing was asked of it by name.
        if (!run.refused || line.has("solver") ||
            !settings_for(solver, line.texts("set")).empty()) {
            runs.push_back(std::move(run));
        }
        if (interrupt_requested()) {
            break;
        }
    }
    const host::Comparison comparison(input, std::move(runs));
    const bool written = write_files(files, [&](const std::string& extension) {
        return extension == ".csv" ? comparison.csv() : comparison.json();
    });
    if (line.has("json") || line.has("csv")) {
        print(line.has("json") ? comparison.json() : comparison.csv());
    } else {
        print(comparison.text());
    }
    return written ? status_of(comparison) : exit_status::refused;
}

}  // namespace circa::cli
