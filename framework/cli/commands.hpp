/// The commands. Each takes the words after its name, and returns the exit status or throws.
#pragma once

#include <string>
#include <vector>

namespace circa::cli {

using Words = std::vector<std::string>;

namespace exit_status {
inline constexpr int success = 0;
inline constexpr int fault = 1;
inline constexpr int refused = 2;
inline constexpr int infeasible = 3;
inline constexpr int no_solution = 4;
inline constexpr int interrupted = 130;
}  // namespace exit_status

/// Runs the command that the first word names, and ends the process.
[[noreturn]] void run_program(const Words& words);

int solve_command(const Words& words);
int evaluate_command(const Words& words);
int sweep_command(const Words& words);
int verify_command(const Words& words);
int compare_command(const Words& words);
int check_plugin_command(const Words& words);
int list_command(const Words& words);
int describe_command(const Words& words);

}  // namespace circa::cli
