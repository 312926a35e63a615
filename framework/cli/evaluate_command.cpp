#include "cli/solving.hpp"
#include "io/input/read_input.hpp"
#include "io/plans/plan.hpp"
#include "report/formats.hpp"

namespace circa::cli {

int evaluate_command(const Words& words) {
    const std::optional<ProblemLine> command = ProblemLine::parse(
        {"evaluate",
         {"PLAN", "PROBLEM", "FILE"},
         "Prices a plan, and names each rule that it breaks. PLAN is a result file, a list of open "
         "sites, or a table with the ids and a column \"facility\" or \"cluster\"; --use "
         "plan=COLUMN names another. The exit status is 1 if it breaks a rule.",
         "  circa evaluate today.csv ucflp customers.csv --facilities sites.csv -o today.html\n",
         {result_options()}},
        words);
    if (!command) {
        return exit_status::success;
    }
    const std::string& path = command->line.operand(0);
    const std::vector<host::OutputFile> files =
        output_files(*command, host::result_extensions(), {path});
    const host::Input input = command->read_input();
    refuse_unfit_formats(files, input);
    const host::Plan plan = command->read_plan(path, input);
    if (!report_result(command->line, files, input, host::result_of(plan))) {
        return exit_status::refused;
    }
    return plan.priced->broken_rules.empty() ? exit_status::success : exit_status::fault;
}

}  // namespace circa::cli
