/// The calls into a problem, which alone says what a solution costs.
#pragma once

#include <circa/program.hpp>

#include "core/shapes/verified.hpp"

namespace circa::host {

/// Prices a solution that is trusted in nothing, and lists the rules that it breaks. Throws
/// InvalidSolution if it cannot even be priced. Loads may reach `capacity_factor` times capacity.
Verified evaluate(const ProblemEntry& problem, const Instance& instance, Solution solution,
                  double capacity_factor = 1);

/// The same, but it throws InvalidSolution for any broken rule, and for a needless site.
Verified verify(const ProblemEntry& problem, const Instance& instance, Solution solution,
                double capacity_factor = 1);

bool has_program(const ProblemEntry& problem);

/// The instance for a general solver. Throws a Refusal if the problem cannot write it so.
Program program_of(const ProblemEntry& problem, const Instance& instance);

/// Calls the problem's `check` or `describe`, and returns its message.
std::string ask_problem(const ProblemEntry& problem, const Instance& instance,
                        decltype(circa_problem::check) question);

}  // namespace circa::host
