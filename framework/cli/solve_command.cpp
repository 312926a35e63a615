#include "cli/checkpoints.hpp"
#include "cli/problem_options.hpp"
#include "cli/solving.hpp"
#include "cli/terminal.hpp"
#include "io/input/read_input.hpp"
#include "io/plans/plan.hpp"
#include "report/formats.hpp"

namespace circa::cli {
namespace {

Syntax solve_syntax() {
    Syntax syntax{"solve",
                  {"PROBLEM", "FILE"},
                  "Solves one instance, verifies the answer, and says how far from optimal it can "
                  "be. FILE may be - for standard input.",
                  "  circa solve msr towns.csv -k 4 --power 2\n"
                  "  circa solve msd network.graph -k 10 --solver local-search -o result.json\n"
                  "  circa solve ucflp customers.csv --facilities sites.csv --max-open 3\n"};
    syntax.groups.push_back(
        solving_options({"solver", "NAME", "As `circa list` names it (default: PROBLEM/exact)"}));
    syntax.groups.back().options.push_back({"start", "PLAN",
                                            "Begin with this result file or table, and show what "
                                            "is saved. A plan that breaks a rule is repaired"});
    syntax.groups.push_back(result_options());
    syntax.groups.back().options.push_back({"quiet,q", "", "Show no progress"});
    syntax.groups.back().options.push_back({"verbose,v", "", "Show the solver's log"});
    return syntax;
}

host::Result solve_with_checkpoints(const std::shared_ptr<host::Registry>& registry,
                                    const host::Input& input, host::SolveSettings settings,
                                    const std::vector<host::OutputFile>& files, bool quiet) {
    Checkpoints checkpoints(files, input);
    if (!files.empty()) {
        settings.checkpoint = [&](const host::Result& so_far) { checkpoints.write(so_far); };
    }
    try {
        return solve_with_progress(registry, input, std::move(settings), quiet);
    } catch (const Fault&) {
        checkpoints.withdraw_claims();
        throw;
    }
}

/// A result without a plan must not replace the plan that the run began with.
void spare_start_file(const std::string& start_path, std::vector<host::OutputFile>& files) {
    const auto is_start = [&](const host::OutputFile& file) {
        return file.is_same_file(start_path);
    };
    if (std::erase_if(files, is_start) > 0) {
        print_warning("this run has no plan, so " + start_path + " is left as it was");
    }
}

}  // namespace

int solve_command(const Words& words) {
    const std::optional<ProblemLine> command = ProblemLine::parse(solve_syntax(), words);
    if (!command) {
        return exit_status::success;
    }
    const auto& [line, registry, problem, path] = *command;
    host::SolveSettings settings = solve_settings(line);
    // A wrong name need not wait for a large file.
    const std::string solver = host::choose_solver(*registry, settings.solver, problem.name).name;
    // A result file may be replaced by the run that continues it. A table is the user's own.
    const std::string start_path = line.text("start");
    std::vector<host::OutputFile> files =
        output_files(*command, host::result_extensions(),
                     host::extension_of(start_path) == ".json" ? Words{} : Words{start_path});
    host::InputRequest request = command->request(settings.call.time_limit);
    request.has_baseline = line.has("start");
    host::Input input = command->read_input(std::move(request));
    refuse_unfit_formats(files, input);
    std::optional<host::Plan> start;
    if (line.has("start")) {
        start = command->read_plan(start_path, input);
        host::take_as_baseline(*start, input);
        host::start_with(*start, input, settings.call);
    }
    blame_crashes_on(solver);
    host::Result result =
        solve_with_checkpoints(registry, input, settings, files, line.has("quiet"));
    result.start = std::move(start);
    warn_of_early_end(result);
    if (!result.solution) {
        spare_start_file(start_path, files);
    }
    return report_result(line, files, input, result) ? status_for(result) : exit_status::refused;
}

}  // namespace circa::cli
