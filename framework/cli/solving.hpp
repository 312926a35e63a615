/// What the commands that run solvers share.
#pragma once

#include "cli/problem_options.hpp"
#include "report/output_file.hpp"
#include "run/solve.hpp"

namespace circa::cli {

/// The options that solve_settings() reads, headed by the command's own form of --solver.
OptionGroup solving_options(const Option& solver);

host::SolveSettings solve_settings(const CommandLine& line);

/// Ctrl-C ends the solve with its best solution.
host::Result solve_with_progress(const std::shared_ptr<host::Registry>& registry,
                                 const host::Input& input, host::SolveSettings settings,
                                 bool quiet);

/// The files that -o names, checked before anything is solved.
std::vector<host::OutputFile> output_files(const ProblemLine& command, const Words& extensions);

/// One failure loses none of the other files. Returns whether all were written.
bool write_files(std::vector<host::OutputFile> files,
                 const std::function<std::string(const std::string& extension)>& text_for);

}  // namespace circa::cli
