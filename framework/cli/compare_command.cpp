#include "cli/checkpoints.hpp"
#include "cli/child_process.hpp"
#include "cli/problem_options.hpp"
#include "cli/solving.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "report/compare/comparison.hpp"
#include "report/compare/entrant.hpp"
#include "report/compare/journal.hpp"

#include <fmt/format.h>

namespace circa::cli {
namespace {

using host::ComparedRun;
using host::Entrant;

Syntax compare_syntax() {
    Syntax syntax{
        "compare",
        {"PROBLEM", "FILE"},
        "Runs the named solvers, or all that accept the instance, on each file and with each seed. "
        "Each run has a process of its own, and the whole time limit. With one run for each "
        "solver, it prints "
        "a row for each; otherwise it prints their means. A parameter of --set goes to the solvers "
        "that have it.",
        "  circa compare msr towns.csv -k 4 --time-limit 5\n"
        "  circa compare uflp a.csv b.csv -k 4 --solver exact --solver local-search:effort=0 "
        "--seeds 3 -o runs.html\n"};
    syntax.last_repeats = true;
    syntax.groups.push_back(solving_options(
        {"solver", "NAME",
         "A solver to run. NAME:KEY=VALUE gives it a setting of its own. Repeatable", true}));
    syntax.groups.push_back(
        {"Benchmarks",
         {{"seeds", "N", "Run this many seeds, from --seed on; or those of a list, such as 3,7,8"},
          {"known", "FILE", "A table of the best known costs, with the columns file and value"},
          {"resume", "FILE",
           "Keep each run in this file as it ends, and skip the runs that are there"}}});
    syntax.groups.push_back({"Output",
                             {{"json", "", "Print JSON instead of the table"},
                              {"csv", "", "Print CSV instead of the table"},
                              {"output,o", "FILE",
                               "Also write the runs as .json or .csv, the profiles as .svg, or "
                               "both as .html. Repeatable",
                               true},
                              {"quiet,q", "", "Show no progress"},
                              {"verbose,v", "", "Show the solvers' logs"}}});
    return syntax;
}

std::vector<Entrant> entrants_of(const CommandLine& line, const std::string& problem,
                                 host::Registry& registry) {
    std::vector<Entrant> entrants;
    std::ranges::transform(line.texts("solver"), std::back_inserter(entrants), Entrant::parse);
    for (const host::SolverEntry& solver :
         line.has("solver") ? std::vector<host::SolverEntry>() : registry.solvers()) {
        if (solver.problem == problem) {
            entrants.push_back({solver.name});
        }
    }
    const auto has = [&](const Entrant& entrant, const std::string& setting) {
        return !settings_for(registry.solver(entrant.solver, problem), {setting}).empty();
    };
    for (Entrant& entrant : entrants) {
        entrant.solver = registry.solver(entrant.solver, problem).name;
        for (const std::string& setting : entrant.settings) {
            if (!has(entrant, setting)) {
                throw Refusal(host::in_quotes(setting) + " names no parameter of " +
                              entrant.solver);
            }
        }
    }
    for (const std::string& setting : line.texts("set")) {
        if (std::ranges::none_of(entrants, [&](const Entrant& one) { return has(one, setting); })) {
            throw Refusal("--set " + host::in_quotes(setting) +
                          " names no parameter of these solvers");
        }
    }
    return entrants;
}

std::vector<std::uint64_t> seeds_of(const CommandLine& line, std::uint64_t first) {
    constexpr std::int64_t most_seeds = 10'000;
    const Words parts = host::split(line.has("seeds") ? line.text("seeds") : "1", ',');
    std::vector<std::uint64_t> seeds;
    for (const std::string& part : parts) {
        const std::int64_t number = host::parse_integer(part).value_or(-1);
        if (number < 0 || (parts.size() == 1 && number > most_seeds)) {
            seeds.clear();
            break;
        }
        for (std::int64_t i = 0; i < (parts.size() == 1 ? number : 1); ++i) {
            seeds.push_back(parts.size() == 1 ? first + i : number);
        }
    }
    if (seeds.empty()) {
        throw Refusal(
            fmt::format("--seeds takes a count from 1 to {}, or a list such as 3,7,8, but got {}",
                        most_seeds, host::in_quotes(line.text("seeds"))));
    }
    return seeds;
}

/// The options that decide how a run ends.
std::string journal_terms(const ProblemLine& command) {
    Words names{"set", "time-limit", "gap", "threads"};
    std::ranges::transform(host::all_options(command.problem), std::back_inserter(names),
                           &Option::name);
    std::ranges::sort(names);
    std::string terms = command.problem.name;
    for (const std::string& name : names) {
        for (const std::string& value : command.line.texts(name)) {
            terms += " " + host::spelled(name) + " " + value;
        }
    }
    return terms;
}

/// Runs the entrants on one file after another, and keeps the outputs up to date.
class Benchmark {
public:
    Benchmark(const ProblemLine& command, const Words& files, std::vector<host::OutputFile> outputs)
        : command_(command),
          line_(command.line),
          settings_(solve_settings(line_)),
          entrants_(entrants_of(line_, command.problem.name, *command.registry)),
          seeds_(seeds_of(line_, settings_.call.seed)),
          is_single_(files.size() == 1 && !line_.has("seeds") && !line_.has("known")),
          run_count_(files.size() * seeds_.size() * entrants_.size()),
          terms_{.problem = command.problem.name,
                 .time_limit = settings_.call.time_limit,
                 .has_loads = command.problem.takes("capacity")},
          outputs_(std::move(outputs)) {
        if (line_.has("known")) {
            terms_.known = host::read_known_values(
                host::Table(host::read_text(line_.text("known")), {}), command.problem.name, files);
            if (terms_.known.size() < files.size()) {
                print_warning(
                    fmt::format("{} has no value for {} of the files, which are measured against "
                                "their best run",
                                line_.text("known"), files.size() - terms_.known.size()));
            }
        }
        if (line_.has("resume")) {
            journal_.emplace(line_.text("resume"), journal_terms(command));
        }
    }

    void run_on(const std::string& file) {
        std::optional<host::Input> input;
        std::string unreadable;
        try {
            host::InputRequest request = command_.request();
            request.path = file;
            input = command_.read_input(std::move(request));
            terms_.only_input = is_single_ ? std::optional(input->description) : std::nullopt;
        } catch (const Refusal& refusal) {
            if (runs_.empty()) {  // Most likely the options are at fault.
                throw;
            }
            unreadable = refusal.what();
        }
        defer_interrupt();
        for (const std::uint64_t seed : seeds_) {
            for (const Entrant& entrant : entrants_) {
                if (const ComparedRun* earlier =
                        journal_ ? journal_->find(file, entrant.label(), seed) : nullptr) {
                    runs_.push_back(*earlier);
                } else if (!interrupt_requested()) {
                    ComparedRun run = input ? run_once(*input, entrant, seed)
                                            : ComparedRun{.refused = true, .failure = unreadable};
                    run.file = file;
                    run.result.solver = entrant.label();
                    run.result.seed = seed;
                    record(std::move(run), entrant);
                }
            }
        }
    }

    host::Comparison comparison() const { return {terms_, runs_}; }

private:
    Words shared_settings(const Entrant& entrant) const {
        Words settings = settings_for(command_.registry->solver(entrant.solver, terms_.problem),
                                      settings_.call.parameters);
        std::erase_if(settings, [&](const std::string& shared) {
            return std::ranges::any_of(entrant.settings, [&](const std::string& own) {
                return own.starts_with(shared.substr(0, shared.find('=') + 1));
            });
        });
        return settings;
    }

    ComparedRun run_once(const host::Input& input, const Entrant& entrant,
                         std::uint64_t seed) const {
        constexpr double patience = 5;  // The host itself abandons a solver long before.
        host::SolveSettings settings = settings_;
        settings.solver = entrant.solver;
        settings.call.parameters = shared_settings(entrant);
        std::ranges::copy(entrant.settings, std::back_inserter(settings.call.parameters));
        settings.call.seed = seed;
        settings.call.start = host::Clock::now();
        const auto work = [&] {
            try {
                return ComparedRun::of(input.instance,
                                       solve_with_progress(command_.registry, input, settings,
                                                           line_.has("quiet") || !is_single_))
                    .to_message();
            } catch (const Refusal& refusal) {
                return ComparedRun{.refused = true, .failure = refusal.what()}.to_message();
            }
        };
        const ChildReport child = run_in_child(work, settings.call.time_limit + patience);
        ComparedRun run = child.failure.empty() ? ComparedRun::from_message(child.report)
                                                : ComparedRun{.failure = child.failure};
        if (!run.failure.empty()) {
            run.result.seconds = host::seconds_since(settings.call.start);
        }
        return run;
    }

    void record(ComparedRun run, const Entrant& entrant) {
        // A solver is left out if nothing was asked of it by name, and half a run would spoil a
        // mean.
        if ((run.refused && !line_.has("solver") && shared_settings(entrant).empty()) ||
            (interrupt_requested() && !is_single_)) {
            return;
        }
        if (journal_) {
            journal_->add(run);
        }
        runs_.push_back(std::move(run));
        if (!is_single_ && !line_.has("quiet")) {
            const ComparedRun& last = runs_.back();
            print_note(host::printable(fmt::format("{} of {}  {}  {}  {} in {:.2f} s", runs_.size(),
                                                   run_count_, last.file, last.result.solver,
                                                   last.status(), last.result.seconds)));
        }
        if (host::Clock::now() >= next_refresh_) {
            const host::Clock::time_point start = host::Clock::now();
            outputs_.write(
                [so_far = comparison()](const std::string& form) { return so_far.as(form); });
            next_refresh_ =
                start + static_cast<int>(host::checkpoint_rest) * (host::Clock::now() - start);
        }
    }

    const ProblemLine& command_;
    const CommandLine& line_;
    host::SolveSettings settings_;
    std::vector<Entrant> entrants_;
    std::vector<std::uint64_t> seeds_;
    bool is_single_;
    std::size_t run_count_;
    host::ComparisonTerms terms_;
    RefreshedFiles outputs_;
    host::Clock::time_point next_refresh_;
    std::optional<host::Journal> journal_;
    std::vector<ComparedRun> runs_;
};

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
    const CommandLine& line = command->line;
    refuse_json_with_csv(line);
    const Words files(line.operands().begin() + 1, line.operands().end());
    for (const std::string& file : files) {
        if (std::error_code error; files.size() > 1 && !std::filesystem::exists(file, error)) {
            throw Refusal(host::printable(file) + ": there is no such file");
        }
    }
    Words inputs = files;
    inputs.insert(inputs.end(), {line.text("known"), line.text("resume")});
    const std::vector<host::OutputFile> outputs =
        output_files(*command, host::Comparison::extensions(), inputs);
    Benchmark benchmark(*command, files, outputs);
    for (const std::string& file : files) {
        if (!interrupt_requested()) {
            benchmark.run_on(file);
        }
    }
    const host::Comparison comparison = benchmark.comparison();
    const bool written =
        write_files(outputs, [&](const std::string& form) { return comparison.as(form); });
    if (line.has("json") || line.has("csv")) {
        print(comparison.as(line.has("json") ? ".json" : ".csv"));
    } else {
        print(comparison.text());
    }
    return written ? status_of(comparison) : exit_status::refused;
}

}  // namespace circa::cli
