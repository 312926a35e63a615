/// The options that describe an instance, which several commands share.
#pragma once

#include "cli/command_line.hpp"
#include "run/input.hpp"

namespace circa::cli {

std::vector<OptionGroup> problem_option_groups();

Problem parse_problem(const std::string& name);

/// Reads the instance, and prints the readers' warnings.
host::Input read_input(const CommandLine& line, Problem problem, const std::string& path,
                       host::Registry& registry);

}  // namespace circa::cli
