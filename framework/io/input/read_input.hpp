#pragma once

#include "io/input/input.hpp"
#include "io/input/request.hpp"

namespace circa::host {

/// The problem's own options, as the help shows them.
std::vector<Option> own_options(const ProblemEntry& problem);

/// Those, its shape's, its rules', and those for reading and showing it.
std::vector<Option> all_options(const ProblemEntry& problem);

/// Reads an instance of any problem, and has the problem check it. Throws a Refusal.
Input read_input(InputRequest request, Registry& registry);

}  // namespace circa::host
