#include "cli/problem_options.hpp"
#include "cli/progress_display.hpp"
#include "cli/terminal.hpp"
#include "report/output_file.hpp"
#include "report/result_json.hpp"
#include "report/summary.hpp"
#include "run/solve.hpp"

#include <fmt/core.h>

namespace circa::cli {
namespace {

constexpr double default_time_limit = 60;
constexpr int most_threads = 1024;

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
        {"Solving",
         {{"solver", "NAME", "As `circa list` names it (default: PROBLEM/exact)"},
          {"set", "KEY=VALUE", "Set a parameter that `circa describe` lists. Repeatable", true},
          {"time-limit", "SECONDS", "Wall time, reading included (default 60; inf for none)"},
          {"gap", "FRACTION",
           "Stop once the answer is proved to be this close to optimal: 0.01 is 1%"},
          {"threads", "N", "Use this many threads (default: all cores)"},
          {"seed", "N", "Seed for random choices (default 0)"}}});
    syntax.groups.push_back(
        {"Output",
         {{"json", nullptr, "Print the result as JSON instead of the summary"},
          {"output,o", "FILE", "Also write the result to FILE.json. Repeatable", true},
          {"quiet,q", nullptr, "Show no progress"},
          {"verbose,v", nullptr, "Show the solver's log"}}});
    return syntax;
}

host::SolveSettings solve_settings(const CommandLine& line) {
    const double time_limit = line.real("time-limit").value_or(default_time_limit);
    const double gap = line.real("gap").value_or(0);
    const std::int64_t threads = line.integer("threads").value_or(0);
    const std::int64_t seed = line.integer("seed").value_or(0);
    if (time_limit <= 0) {
        throw Refusal(fmt::format("--time-limit must be above 0, but is {}", time_limit));
    }
    if (gap < 0 || gap >= 1) {
        throw Refusal(
            fmt::format("--gap is a fraction from 0 to below 1, where 0.01 is 1%, but is {}", gap));
    }
    if (line.has("threads") && (threads < 1 || threads > most_threads)) {
        throw Refusal(
            fmt::format("--threads must be from 1 to {}, but is {}", most_threads, threads));
    }
    if (seed < 0) {
        throw Refusal(fmt::format("--seed must be at least 0, but is {}", seed));
    }
    const auto log = [verbose = line.has("verbose")](int level, const std::string& text) {
        if (level == CIRCA_LOG_WARNING) {
            print_warning(text);
        } else if (verbose) {
            print_note(text);
        }
    };
    return {.solver = line.text("solver"),
            .threads = static_cast<int>(threads),
            .call = {.parameters = line.texts("set"),
                     .time_limit = time_limit,
                     .gap = gap,
                     .seed = static_cast<std::uint64_t>(seed),
                     .log = log}};
}

host::Result solve_with_progress(const std::shared_ptr<host::Registry>& registry,
                                 const host::Input& input, host::SolveSettings settings,
                                 bool quiet) {
    ProgressDisplay display;
    settings.watch = [&](const host::Progress& now) {
        if (!quiet) {
            display.update(now);
        }
        return !interrupt_requested();
    };
    defer_interrupt();
    return host::solve(registry, input, settings);
}

/// One failure loses none of the other outputs. Returns whether all were written.
bool write_outputs(const CommandLine& line, const std::vector<host::OutputFile>& files,
                   const host::Input& input, const host::Result& result) {
    bool written = true;
    for (const host::OutputFile& file : files) {
        try {
            file.write(input, result);
        } catch (const Refusal& refusal) {
            print_note(fmt::format("circa: {}", refusal.what()));
            written = false;
        }
    }
    print(line.has("json") ? host::result_json(input, result) : host::summary(input, result));
    return written;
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

}  // namespace

int solve_command(const Words& words) {
    const std::optional<CommandLine> line = CommandLine::parse(solve_syntax(), words);
    if (!line) {
        return exit_status::success;
    }
    const Problem problem = parse_problem(line->operand(0));
    const host::SolveSettings settings = solve_settings(*line);
    const std::shared_ptr<host::Registry> registry = line->load_plugins();
    host::choose_solver(*registry, settings.solver,
                        problem);  // A wrong name need not wait for a large file.
    std::vector<host::OutputFile> files;
    for (const std::string& path : line->texts("output")) {
        files.emplace_back(path,
                           Words{line->operand(1), line->text("facilities"), line->text("costs")});
    }
    const host::Input input = read_input(*line, problem, line->operand(1), *registry);
    const host::Result result = solve_with_progress(registry, input, settings, line->has("quiet"));
    if (result.abandoned) {
        print_warning(result.solver +
                      " did not stop in time; this is the best that it had submitted");
    }
    return write_outputs(*line, files, input, result) ? status_for(result) : exit_status::refused;
}

}  // namespace circa::cli
