#include "cli/checkpoints.hpp"
#include "cli/progress_display.hpp"
#include "cli/solving.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/input/read_input.hpp"
#include "io/plans/lost_site.hpp"
#include "io/plans/partial_plans.hpp"
#include "io/plans/plan.hpp"
#include "io/roads/network.hpp"

#include "cli/variations.hpp"
#include "report/sweep/sweep_table.hpp"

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
            "A list such as 300,500, or a range: 2..12, or 100..500..50 with a step. OPTION may be "
            "use:ROLE, or a rule such as budget:COLUMN. closed=each loses each site of --start in "
            "turn. Repeatable",
            true},
           {"start", "PLAN",
            "Today's plan: each row shows the saving, and --max-moves counts from it"}}},
         solving_options({"solver", "NAME", "As `circa list` names it (default: PROBLEM/exact)"}),
         {"Output",
          {{"json", "", "Print the list of results instead of the table"},
           {"csv", "", "Print CSV instead of the table"},
           {"output,o", "FILE",
            "Also write .json, .xlsx, .csv, the chart as .svg, or a page as .html. Repeatable",
            true},
           {"quiet,q", "", "Show no progress"},
           {"verbose,v", "", "Show the solver's log"}}}}};
}

/// Each scenario reads the input anew, so what comes through a pipe is kept.
void keep_if_piped(const std::string& key, const std::string& path, host::InputRequest& request) {
    std::error_code ignored;
    if (path == "-" || std::filesystem::is_fifo(path, ignored)) {
        request.in_memory.emplace(key, host::read_text(path));
    }
}

host::InputRequest shared_request(const ProblemLine& command) {
    host::InputRequest request{command.problem, command.line.values(), command.path};
    keep_if_piped(host::main_file, command.path, request);
    for (const Option& option : host::all_options(command.problem)) {
        if (option.value == "FILE") {
            keep_if_piped(option.name, command.line.text(option.name), request);
        }
    }
    return request;
}

host::InputRequest start_request(const ProblemLine& command) {
    host::InputRequest request;
    request.options.add(host::plan_file, command.line.text("start"));
    keep_if_piped(host::plan_file, command.line.text("start"), request);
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
            files_.write([&](const std::string& extension) { return table_.as(extension); });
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
          table_(command.problem.name, variations_,
                 std::ranges::count(files, ".html", &host::OutputFile::form) > 0),
          checkpoints_(std::move(files), table_) {
        request_.road_memory = std::make_shared<host::RoadMemory>(widest_reach(variations_));
        request_.has_baseline = command.line.has("start");
    }

    const host::SweepTable& table() const { return table_; }

    /// Returns the exit status: that of the scenario that got furthest.
    int run() {
        name_each_site();
        const std::vector<host::Scenario> scenarios = host::scenarios_of(variations_);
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
    host::Input input_for(const Words& values) {
        host::InputRequest request = request_;
        request.options = options_in_scenario(command_, variations_, values);
        request.watch = reading_watch(settings_.call.time_limit, command_.line.has("quiet"));
        host::Input input = host::read_input(std::move(request), *command_.registry);
        warn_once(input.notes.warnings);
        return input;
    }

    void warn_once(const Words& warnings) {
        for (const std::string& warning : warnings) {
            if (warnings_.insert(warning).second) {
                print_warning(warning);
            }
        }
    }

    /// Priced under this scenario's input.
    host::Plan start_for(host::Input& input) {
        host::Plan start = host::read_plan(start_request_, input, command_.registry);
        warn_once(start.warnings);
        host::take_as_baseline(start, input);
        return start;
    }

    /// Turns closed=each into the start's open sites.
    void name_each_site() {
        const auto lost = std::ranges::find_if(variations_, &host::Variation::loses_sites);
        if (lost == variations_.end() || lost->values != Words{"each"}) {
            return;
        }
        host::Input input = input_for(host::scenarios_of(variations_).front().values);
        const host::Plan start = start_for(input);
        lost->values.clear();
        for (const host::OpenFacility& site : start.priced->facilities) {
            lost->values.push_back(input.instance.facility().facility_id(site.index));
        }
    }

    /// Nothing unless the scenario loses one.
    std::optional<Index> site_lost_in(const host::Scenario& scenario, const host::Input& input,
                                      const host::Plan& start) const {
        const auto lost = std::ranges::find_if(variations_, &host::Variation::loses_sites);
        if (lost == variations_.end()) {
            return std::nullopt;
        }
        const std::string& id = scenario.values[lost - variations_.begin()];
        for (const host::OpenFacility& site : start.priced->facilities) {
            if (input.instance.facility().facility_id(site.index) == id) {
                return site.index;
            }
        }
        throw Refusal("--vary closed: the start has no open site " + host::in_quotes(id));
    }

    void solve(const host::Scenario& scenario) {
        host::SolveSettings settings = settings_;
        settings.call.start = host::Clock::now();
        settings.watch = [this](const host::Progress& /*now*/) {
            checkpoints_.write_if_due();
            return true;
        };
        const auto solve_it = [&](const host::Input& given) {
            host::Result found =
                solve_with_progress(command_.registry, given, settings, command_.line.has("quiet"));
            settings.call.start = host::Clock::now();
            return found;
        };
        host::Input input = input_for(scenario.values);
        std::optional<host::Plan> start;
        try {
            start = command_.line.has("start") ? std::optional(start_for(input)) : std::nullopt;
        } catch (const Refusal&) {
            // A later scenario may have other sites, and then only lacks its saving.
            if (!scenario.neighbour || !input.waiting_rules.empty() ||
                std::ranges::any_of(variations_, &host::Variation::loses_sites)) {
                throw;
            }
        }
        host::Result result;
        if (const std::optional<Index> lost =
                start ? site_lost_in(scenario, input, *start) : std::nullopt;
            start && lost) {
            result = host::solve_without_site(input, *start, *lost, solve_it);
            // Any open site in reach covers a client, whichever one the start names.
            if (input.problem.has(CIRCA_PROBLEM_COVERS)) {
                start->priced =
                    host::plan_of_solution(
                        host::at_best_sites(input, start->priced->solution().open), input)
                        .priced;
            }
        } else {
            if (start) {
                host::start_with(*start, input, settings.call);
            }
            if (scenario.neighbour) {
                start_from(table_.result_text(*scenario.neighbour), input, settings.call);
            }
            result = solve_it(input);
        }
        result.start = std::move(start);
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
    host::InputRequest start_request_ = start_request(command_);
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
    Words varied{line.text("start")};  // Some values may be input files too.
    for (const host::Variation& variation : variations) {
        varied.insert(varied.end(), variation.values.begin(), variation.values.end());
    }
    const std::vector<host::OutputFile> files =
        output_files(*command, host::SweepTable::extensions(), varied);
    blame_crashes_on(
        host::choose_solver(*command->registry, line.text("solver"), command->problem.name).name);
    Sweep sweep(*command, variations, files);
    const int status = sweep.run();
    const host::SweepTable& table = sweep.table();
    const bool written =
        write_files(files, [&](const std::string& extension) { return table.as(extension); });
    const bool for_a_person = !line.has("json") && !line.has("csv");
    const bool printed = print_output(
        [&] { return for_a_person ? table.text() : table.as(line.has("csv") ? ".csv" : ".json"); });
    return written && printed ? status : exit_status::refused;
}

}  // namespace circa::cli
