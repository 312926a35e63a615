/// What the commands that run solvers share.
#pragma once

#include "cli/problem_options.hpp"
#include "core/run/solve.hpp"
#include "report/output_file.hpp"

namespace circa::cli {

/// The options that solve_settings() reads, headed by the command's own form of --solver.
OptionGroup solving_options(const Option& solver);

host::SolveSettings solve_settings(const CommandLine& line);

/// Ctrl-C ends the solve with its best solution.
host::Result solve_with_progress(const std::shared_ptr<host::Registry>& registry,
                                 const host::Input& input, host::SolveSettings settings,
                                 bool quiet);

/// If the solver ran out of memory, or had to be left running.
void warn_of_early_end(const host::Result& result);

int status_for(const host::Result& result);

/// The options that report_result() reads.
OptionGroup result_options();

void refuse_json_with_csv(const CommandLine& line);

/// The files that -o names, checked before anything is solved. None may be an input.
std::vector<host::OutputFile> output_files(const ProblemLine& command, const Words& extensions,
                                           Words further_inputs = {});

/// If one of the files is of a form that this input cannot have.
void refuse_unfit_formats(const std::vector<host::OutputFile>& files, const host::Input& input);

/// Writes the files, and prints the summary or the JSON. Returns whether all were written.
bool report_result(const CommandLine& line, const std::vector<host::OutputFile>& files,
                   const host::Input& input, const host::Result& result);

/// Makes the text and prints it. Returns whether it could, and says why if not.
bool print_output(const std::function<std::string()>& text);

/// One failure loses none of the other files. Returns whether all were written.
bool write_files(std::vector<host::OutputFile> files,
                 const std::function<std::string(const std::string& extension)>& text_for);

}  // namespace circa::cli
