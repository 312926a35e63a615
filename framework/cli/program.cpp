#include "cli/commands.hpp"
#include "cli/out_of_memory.hpp"
#include "cli/terminal.hpp"
#include "core/text/strings.hpp"
#include "io/tables/read_watch.hpp"
#include "report/text/columns.hpp"

#include <circa/basics.hpp>

#include <csignal>
#include <cstdlib>

namespace circa::cli {
namespace {

struct Command {
    const char* name;
    const char* summary;
    int (*run)(const Words&);
};

constexpr std::array commands{
    Command{"solve", "Solve an instance", solve_command},
    Command{"evaluate", "Price a plan, and name the rules that it breaks", evaluate_command},
    Command{"sweep", "Solve for many values of some options", sweep_command},
    Command{"compare", "Run several solvers on one instance, or on many", compare_command},
    Command{"verify", "Recompute a saved result", verify_command},
    Command{"list", "List the problems, solvers, metrics and readers", list_command},
    Command{"describe", "Describe a problem, or a solver and its guarantee", describe_command},
    Command{"check-plugin", "Test a plugin library", check_plugin_command}};

std::string overview() {
    host::TextRows rows;
    for (const Command& command : commands) {
        rows.push_back({command.name, command.summary});
    }
    return "Usage: circa COMMAND [options]\n\n"
           "Clustering and facility location, with verified answers and proved "
           "bounds.\n\nCommands:\n" +
           host::aligned(rows, "ll") +
           "\nExample:\n  circa solve msr towns.csv -k 4 --power 2\n\n"
           "`circa COMMAND --help` lists a command's options, and `circa --version` gives the "
           "version.\n";
}

int dispatch(const Words& words) {
    if (words.empty()) {
        throw Refusal("a command is missing; `circa --help` lists them");
    }
    if (words[0] == "help" && words.size() == 2) {
        return dispatch({words[1], "--help"});
    }
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help" || words[0] == "--version") {
        print(words[0] == "--version" ? "circa " CIRCA_VERSION "\n" : overview());
        return exit_status::success;
    }
    Words names;
    for (const Command& command : commands) {
        if (words[0] == command.name) {
            return command.run({words.begin() + 1, words.end()});
        }
        names.emplace_back(command.name);
    }
    throw Refusal(host::unknown_name("command", words[0], names));
}

int run_reporting_errors(const Words& words) {
    try {
        return dispatch(words);
    } catch (const Refusal& refusal) {
        print_note(std::string("circa: ") + refusal.what());
        return exit_status::refused;
    } catch (const host::ReadingStopped& stop) {
        print_note(std::string("circa: ") + stop.what());
        return interrupt_requested() ? exit_status::interrupted : exit_status::no_solution;
    } catch (const std::bad_alloc&) {
        print_note("circa: out of memory");
    } catch (const std::exception& error) {
        print_note(std::string("circa: ") + error.what());
    }
    return exit_status::fault;
}

}  // namespace

void run_program(const Words& words) {
    occupy_closed_streams();
    exit_on_interrupt();
    handle_fatal_lack_of_memory();
    std::signal(SIGXFSZ, SIG_IGN);  // A file that grows too large is then an error like any other.
    // All output is flushed. Static destructors are skipped: an abandoned solver may still run.
    std::_Exit(run_reporting_errors(words));
}

}  // namespace circa::cli
