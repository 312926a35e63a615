#include "cli/checkpoints.hpp"
#include "cli/progress_display.hpp"
#include "cli/solving.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "io/plans/plan.hpp"
#include "io/roads/network.hpp"
#include "report/sweep_table.hpp"

#include <set>
#include <utility>

namespace circa::cli {
namespace {

Syntax sweep_syntax() {
    return {
        "sweep",
        {"PROBLEM", "FILE"},
        "Solves the problem for every combination of some options' values, and prints one table. "
        "Each scenario starts from its neighbour's plan, and has the whole time limit.",
        "  circa sweep uflp towns.csv --vary k=2..12 -o curve.html\n"
        "  circa sweep cover towns.csv --vary k=2..8 --vary max-distance=300,500 -o table.csv\n",
        {{"Scenarios",
          {{"vary", "OPTION=VALUES",
            "A list such as 300,500, or a range: 2..12, or 100..500..50 with a step. Repeatable",
            true},
           {"start", "PLAN",
            "The first scenario begins with this plan, and --max-moves counts from it in all"}}},
         solving_options({"solver", "NAME", "As `circa list` names it (default: PROBLEM/exact)"}),
         {"Output",
          {{"json", "", "Print the list of results instead of the table"},
           {"csv", "", "Print CSV instead of the table"},
           {"output,o", "FILE", "Also write .json, .csv, or the curve as .svg or .html. Repeatable",
            true},
           {"quiet,q", "", "Show no progress"},
           {"verbose,v", "", "Show the solver's log"}}}}};
}

std::vector<host::Variation> variations_of(const ProblemLine& command) {
    Words known;
    for (const Option& option : host::all_options(command.problem)) {
        if (!option.value.empty() && !option.repeatable) {
            known.push_back(option.name);
        }
    }
    std::vector<host::Variation> variations;
    for (const std::string& setting : command.line.texts("vary")) {
        host::Variation variation = host::parse_variation(setting);
        if (std::ranges::count(known, variation.option) == 0) {
            throw Refusal("--vary: " + host::unknown_name("option", variation.option, known));
        }
        if (command.line.has(variation.option) ||
            std::ranges::count(variations, variation.option, &host::Variation::option) > 0) {
            throw Refusal(host::spelled(variation.option) + " is varied, and also given");
        }
        variations.push_back(std::move(variation));
    }
    if (variations.empty()) {
        throw Refusal("sweep needs --vary, such as --vary k=2..12");
    }
    return variations;
}

/// Each scenario reads the input anew, so what comes through a pipe is kept.
host::InputRequest shared_request(const ProblemLine& command) {
    host::InputRequest request{command.problem, command.line.values(), command.path};
    const auto keep_if_piped = [&](const std::string& key, const std::string& path) {
        std::error_code ignored;
        if (path == "-" || std::filesystem::is_fifo(path, ignored)) {
            request.in_memory.emplace(key, host::read_text(path));
        }
    };
    keep_if_piped(host::main_file, command.path);
    for (const Option& option : host::all_options(command.problem)) {
        if (option.value == "FILE") {
            keep_if_piped(option.name, command.line.text(option.name));
        }
    }
    return request;
}

double widest_reach(const std::vector<host::Variation>& variations) {
    double widest = 0;
    for (const host::Variation& variation : variations) {
        for (const std::string& value : variation.values) {
            widest = std::max(widest, variation.option == "max-distance"
                                          ? host::parse_real(value).value_or(0)
                                          : 0);
        }
    }
    return widest;
}

std::string table_as(const std::string& extension, const host::SweepTable& table) {
    if (extension == ".svg" || extension == ".html") {
        return extension == ".svg" ? table.svg() : table.html();
    }
    return extension == ".csv" ? table.csv() : table.json();
}

/// Keeps the files up with the finished rows, so that a kill loses none.
class RowCheckpoints {
public:
    RowCheckpoints(std::vector<host::OutputFile> files, const host::SweepTable& table)
        : files_(std::move(files)), table_(table) {}

    void note_new_row() {
        is_behind_ = true;
        write_if_due();
    }

    void write_if_due() {
        if (host::seconds_since(written_at_) >= host::checkpoint_rest * took_) {
            write();
        }
    }

    void write() {
        if (std::exchange(is_behind_, false)) {
            const host::Clock::time_point start = host::Clock::now();
            files_.write([&](const std::string& extension) { return table_as(extension, table_); });
            took_ = host::seconds_since(start);
            written_at_ = host::Clock::now();
        }
    }

private:
    RefreshedFiles files_;
    const host::SweepTable& table_;
    bool is_behind_ = false;
    host::Clock::time_point written_at_ = host::Clock::now();
    double took_ = 0;
};

class Sweep {
public:
    Sweep(const ProblemLine& command, std::vector<host::Variation> variations,
          std::vector<host::OutputFile> files)
        : command_(command),
          variations_(std::move(variations)),
          settings_(solve_settings(command.line)),
          request_(shared_request(command)),
          table_(command.problem.name, variations_),
          checkpoints_(std::move(files), table_) {
        request_.road_memory = std::make_shared<host::RoadMemory>(widest_reach(variations_));
    }

    const host::SweepTable& table() const { return table_; }

    /// Returns the exit status: that of the scenario that got furthest.
    int run(const std::vector<host::Scenario>& scenarios) {
        std::string first_refusal;
        for (const host::Scenario& scenario : scenarios) {
            try {
                solve(scenario);
            } catch (const Refusal& refusal) {
                table_.add_refusal(scenario, refusal.what());
                first_refusal = first_refusal.empty() ? refusal.what() : first_refusal;
            } catch (const host::ReadingStopped& stop) {
                if (statuses_.empty()) {
                    throw;
                }
                table_.add_refusal(scenario, stop.what());
            } catch (...) {
                checkpoints_.write();
                throw;
            }
            if (interrupt_requested()) {
                return exit_status::interrupted;
            }
            // A sweep that is refused throughout writes nothing, and the caller writes the last
            // row.
            if (!statuses_.empty() && &scenario != &scenarios.back()) {
                checkpoints_.note_new_row();
            }
        }
        if (statuses_.empty()) {
            throw Refusal(first_refusal);
        }
        return *statuses_.begin();
    }

private:
    void solve(const host::Scenario& scenario) {
        host::SolveSettings settings = settings_;
        settings.call.start = host::Clock::now();
        settings.watch = [this](const host::Progress& /*now*/) {
            checkpoints_.write_if_due();
            return true;
        };
        host::InputRequest request = request_;
        for (std::size_t i = 0; i < variations_.size(); ++i) {
            request.options.add(variations_[i].option, scenario.values[i]);
        }
        request.has_baseline = command_.line.has("start");
        request.watch = reading_watch(settings.call.time_limit, command_.line.has("quiet"));
        host::Input input = host::read_input(std::move(request), *command_.registry);
        for (const std::string& warning : input.notes.warnings) {
            if (warnings_.insert(warning).second) {
                print_warning(warning);
            }
        }
        if (command_.line.has("start") && (!scenario.neighbour || !input.waiting_rules.empty())) {
            host::Plan start = command_.read_plan(command_.line.text("start"), input);
            host::take_as_baseline(start, input);
            host::start_with(start, input, settings.call);
        }
        if (scenario.neighbour) {
            start_from(table_.result_text(*scenario.neighbour), input, settings.call);
        }
        const host::Result result =
            solve_with_progress(command_.registry, input, settings, command_.line.has("quiet"));
        warn_of_early_end(result);
        table_.add(scenario, input, result);
        statuses_.insert(status_for(result));
    }

    static void start_from(const std::string& result, const host::Input& input,
                           host::CallSettings& call) {
        try {
            host::start_with(host::plan_of_result({"", result}, input), input, call);
        } catch (const Refusal&) {
            return;  // The neighbour has no plan, or one with other sites.
        }
    }

    const ProblemLine& command_;
    std::vector<host::Variation> variations_;
    host::SolveSettings settings_;
    host::InputRequest request_;
    host::SweepTable table_;
    RowCheckpoints checkpoints_;
    std::set<std::string> warnings_;
    std::set<int> statuses_;
};

}  // namespace

int sweep_command(const Words& words) {
    const std::optional<ProblemLine> command = ProblemLine::parse(sweep_syntax(), words);
    if (!command) {
        return exit_status::success;
    }
    const CommandLine& line = command->line;
    refuse_json_with_csv(line);
    const std::vector<host::Variation> variations = variations_of(*command);
    const std::vector<host::Scenario> scenarios = host::scenarios_of(variations);
    Words varied{line.text("start")};  // Some values may be input files too.
    for (const host::Variation& variation : variations) {
        varied.insert(varied.end(), variation.values.begin(), variation.values.end());
    }
    const std::vector<host::OutputFile> files =
        output_files(*command, {".json", ".csv", ".svg", ".html"}, varied);
    blame_crashes_on(
        host::choose_solver(*command->registry, line.text("solver"), command->problem.name).name);
    Sweep sweep(*command, variations, files);
    const int status = sweep.run(scenarios);
    const host::SweepTable& table = sweep.table();
    const bool written = write_files(
        files, [&](const std::string& extension) { return table_as(extension, table); });
    const bool for_a_person = !line.has("json") && !line.has("csv");
    const bool printed = print_output([&] {
        return for_a_person ? table.text() : table_as(line.has("csv") ? ".csv" : ".json", table);
    });
    return written && printed ? status : exit_status::refused;
}

}  // namespace circa::cli
