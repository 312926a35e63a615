#pragma once

#include "run/input.hpp"
#include "run/result.hpp"

namespace circa::host {

/// The result for a person to read: at most a screenful.
std::string summary(const Input& input, const Result& result);

/// A gap as a percentage, rounded up so that it never looks smaller than it is.
std::string gap_text(double gap);

}  // namespace circa::host
