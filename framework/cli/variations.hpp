#pragma once

#include "cli/problem_options.hpp"
#include "io/plans/scenarios.hpp"

namespace circa::cli {

/// What --vary asks for, checked against the problem's options. Throws a Refusal.
std::vector<host::Variation> variations_of(const ProblemLine& command);

/// The command's options, with one value of each variation in place of any that a file gave.
host::OptionValues options_in_scenario(const ProblemLine& command,
                                       const std::vector<host::Variation>& variations,
                                       const Words& values);

}  // namespace circa::cli
