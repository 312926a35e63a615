#include "cli/problem_options.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/formats/stored_result.hpp"
#include "io/input/read_input.hpp"
#include "io/input/rule_input.hpp"
#include "io/plans/stored_baseline.hpp"
#include "io/plans/stored_ids.hpp"
#include "report/audit.hpp"

#include <fmt/format.h>

namespace circa::cli {

int verify_command(const Words& words) {
    const std::optional<ProblemLine> command = ProblemLine::parse(
        {"verify",
         {"RESULT", "PROBLEM", "FILE"},
         "Recomputes the feasibility and the cost of a saved result. Give the problem options that "
         "it was "
         "solved with. The exit status is 0 if the result holds, and 1 if it does not.",
         "  circa verify result.json msr towns.csv -k 4 --power 2\n"},
        words);
    if (!command) {
        return exit_status::success;
    }
    const std::string& problem = command->problem.name;
    const host::TextFile file = host::read_text(command->line.operand(0));
    host::StoredResult stored = host::read_result(file);
    if (stored.problem != problem) {
        file.refuse(0, fmt::format("it is a result of {}, not of {}",
                                   host::in_quotes(stored.problem), problem));
    }
    if (stored.status == "infeasible" || stored.status == "unknown") {
        file.refuse(
            0, fmt::format("its status is {}, so it holds no solution to verify", stored.status));
    }
    host::InputRequest request = command->request();
    request.has_baseline = true;
    const host::Json snap =
        stored.fields["options"].is_object() ? stored.fields["options"]["snap"] : host::Json();
    request.reads_roads_as_released = snap.is_null();
    if (snap == "vertex" && request.options.has("network") && !request.options.has("snap")) {
        request.options.add("snap", "vertex");
    }
    host::Input input = command->read_input(std::move(request));
    if (!input.waiting_rules.empty()) {
        input = host::with_baseline(input, host::stored_baseline(stored, file, input));
        host::require_baseline(input);
    }
    try {
        if (host::has_same_ids(stored, input)) {
            host::match_by_ids(stored, file, input);
        }
        const host::Verified verified = host::audit(input, stored);
        print(
            fmt::format("The solution is valid, and costs {}.\n", host::brief(verified.objective)));
    } catch (const host::InvalidSolution& invalid) {
        throw Fault(fmt::format("{} does not hold: {}", file.name, invalid.what()));
    }
    if (stored.lower_bound) {
        print(fmt::format(
            "Its lower bound, {}, is the solver's own; only solving again can confirm it.\n",
            host::brief(*stored.lower_bound)));
    }
    return exit_status::success;
}

}  // namespace circa::cli
