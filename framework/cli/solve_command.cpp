#include "cli/checkpoints.hpp"
#include "cli/problem_options.hpp"
#include "cli/solving.hpp"
#include "cli/terminal.hpp"
#include "report/formats.hpp"
#include "report/result_json.hpp"
#include "report/summary.hpp"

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
    syntax.groups.back().options.push_back(
        {"start", "RESULT",
         "Begin with the solution in this result file; the answer is never worse"});
    syntax.groups.push_back(
        {"Output",
         {{"json", "", "Print the result as JSON instead of the summary"},
          {"output,o", "FILE",
           "Also write the result, as .json, .csv, .geojson, .svg or .html. Repeatable", true},
          {"quiet,q", "", "Show no progress"},
          {"verbose,v", "", "Show the solver's log"}}});
    return syntax;
}

Solution stored_solution(const std::string& path) {
    const host::TextFile file = host::read_text(path);
    host::StoredResult stored = host::read_result(file);
    if (!stored.solution) {
        file.refuse(0, "it holds no solution to start from");
    }
    return std::move(*stored.solution);
}

int status_for(const host::Result& result) {
    if (result.stopped == host::Stopped::interrupted || interrupt_requested()) {
        return exit_status::interrupted;
    }
    if (result.status == Status::infeasible) {
        return exit_status::infeasible;
    }
    return result.solution ? exit_status::success : exit_status::no_solution;
}

host::Result solve_with_checkpoints(const std::shared_ptr<host::Registry>& registry,
                                    const host::Input& input, host::SolveSettings settings,
                                    const std::vector<host::OutputFile>& files, bool quiet) {
    Checkpoints checkpoints(files, input);
    settings.checkpoint = [&](const host::Result& so_far) { checkpoints.write(so_far); };
    try {
        return solve_with_progress(registry, input, std::move(settings), quiet);
    } catch (const Fault&) {
        checkpoints.withdraw_claims();
        throw;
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
    const std::vector<host::OutputFile> files = output_files(*command, host::result_extensions());
    if (line.has("start")) {
        settings.call.first = stored_solution(line.text("start"));
    }
    const host::Input input = command->read_input();
    for (const host::OutputFile& file : files) {
        if (const std::string obstacle = host::format_obstacle(file.extension(), input);
            !obstacle.empty()) {
            file.refuse(obstacle);
        }
    }
    blame_crashes_on(solver);
    const host::Result result =
        solve_with_checkpoints(registry, input, settings, files, line.has("quiet"));
    if (result.stopped == host::Stopped::out_of_memory) {
        print_warning(result.solver + " ran out of memory; this is the best that it had submitted");
    } else if (result.abandoned) {
        print_warning(result.solver +
                      " did not stop in time; this is the best that it had submitted");
    }
    const bool written = write_files(files, [&](const std::string& extension) {
        return host::result_as(extension, input, result);
    });
    print(line.has("json") ? host::result_json(input, result) : host::summary(input, result));
    return written ? status_for(result) : exit_status::refused;
}

}  // namespace circa::cli
