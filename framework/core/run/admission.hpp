/// Whether a solver takes an instance, decided before anything is solved.
#pragma once

#include "core/run/argument_list.hpp"
#include "core/shapes/shape.hpp"

namespace circa::host {

/// The one spelling of the name of an option or a role, with '-' between words.
std::string option_key(std::string name);

/// How a user asks for the option or the feature with that key.
std::string shown_option(const std::string& key);

/// The keys of all that a solver must declare, to take this instance.
OptionNames used_option_keys(const ProblemEntry& problem, const Instance& instance);

/// The keys of all that the solver declares, by its bits and by name.
std::vector<std::string> honoured_options(const SolverEntry& solver);

/// Throws a Refusal, which names solvers that would do, if the instance uses an option that the
/// solver does not declare, or lies outside its domain.
void admit(const SolverEntry& solver, const Instance& instance, const ArgumentList& arguments,
           Registry& registry);

/// The solvers that take the instance with their default parameters.
std::vector<std::string> accepting_solvers(const Instance& instance, Registry& registry);

}  // namespace circa::host
