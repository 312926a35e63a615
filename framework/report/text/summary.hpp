/// A result in words, for the terminal and for the page.
#pragma once

#include "core/run/result.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// The result for a person to read: at most a screenful.
std::string summary(const Input& input, const Result& result);

/// A gap as a percentage, rounded up so that it never looks smaller than it is.
std::string gap_text(double gap);

/// "cost 943.89, optimal".
std::string outcome_text(const Input& input, const Result& result);

/// A value in the unit of the result's objective.
std::string objective_text(const Input& input, const Result& result, double value);

/// Names with their values: the input, the status, the objective and so on.
std::vector<std::pair<std::string, std::string>> key_figures(const Input& input,
                                                             const Result& result);

/// Empty unless the solver ran out of memory, or had to be left running.
std::string early_end_warning(const Result& result);

/// What else a reader should know, in lines; often nothing.
std::string remarks_on(const Input& input, const Result& result);

/// What was asked: "least sum of radii, at most 4 clusters".
std::string task_text(const Input& input);

}  // namespace circa::host
