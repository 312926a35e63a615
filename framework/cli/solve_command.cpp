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
                  "be. PROBLEM is "
                  "msr (least sum of radii), msd (least sum of diameters) or ucflp (facility "
                  "location). FILE may be - for "
                  "standard input.",
                  "  circa solve msr towns.csv -k 4 --power 2\n"
                  "  circa solve msd network.graph -k 10 --solver local-search -o result.json\n"
                  "  circa solve ucflp customers.csv --facilities sites.csv --max-open 3\n",
                  problem_option_groups()};
    syntax.groups.push_back(
        solving_options({"solver", "NAME", "As `circa list` names it (default: PROBLEM/exact)"}));
    syntax.groups.push_back(
        {"Output",
         {{"json", nullptr, "Print the result as JSON instead of the summary"},
          {"output,o", "FILE",
           "Also write the result, as .json, .csv, .geojson, .svg or .html. Repeatable", true},
          {"quiet,q", nullptr, "Show no progress"},
          {"verbose,v", nullptr, "Show the solver's log"}}});
    return syntax;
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
    const std::optional<CommandLine> line = CommandLine::parse(solve_syntax(), words);
    if (!line) {
        return exit_status::success;
    }
    const Problem problem = parse_problem(line->operand(0));
    const host::SolveSettings settings = solve_settings(*line);
    const std::shared_ptr<host::Registry> registry = line->load_plugins();
    // A wrong name need not wait for a large file.
    const std::string solver = host::choose_solver(*registry, settings.solver, problem).name;
    const std::vector<host::OutputFile> files = output_files(*line, host::result_extensions());
    const host::Input input = read_input(*line, problem, line->operand(1), *registry);
    for (const host::OutputFile& file : files) {
        if (const std::string obstacle = host::format_obstacle(file.extension(), input);
            !obstacle.empty()) {
            file.refuse(obstacle);
        }
    }
    blame_crashes_on(solver);
    const host::Result result =
        solve_with_checkpoints(registry, input, settings, files, line->has("quiet"));
    if (result.stopped == host::Stopped::out_of_memory) {
        print_warning(result.solver + " ran out of memory; this is the best that it had submitted");
    } else if (result.abandoned) {
        print_warning(result.solver +
                      " did not stop in time; this is the best that it had submitted");
    }
    const bool written = write_files(files, [&](const std::string& extension) {
        return host::result_as(extension, input, result);
    });
    print(line->has("json") ? host::result_json(input, result) : host::summary(input, result));
    return written ? status_for(result) : exit_status::refused;
}

}  // namespace circa::cli
