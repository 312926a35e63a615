/// Whether a solver takes an instance, decided before anything is solved.
#pragma once

#include "run/argument_list.hpp"

namespace circa::host {

/// How a user asks for each of the CIRCA_OPTION_ bits in `options`.
std::vector<std::string> option_names(std::uint64_t options);

/// Throws a Refusal, which names solvers that would do, if the instance uses an option that the
/// solver does not declare, or lies outside its domain.
void admit(const SolverEntry& solver, const Instance& instance, const ArgumentList& arguments,
           Registry& registry);

/// The solvers that take the instance with their default parameters.
std::vector<std::string> accepting_solvers(const Instance& instance, Registry& registry);

}  // namespace circa::host
