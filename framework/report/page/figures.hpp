/// What a page opens with, for a reader who knows nothing of solvers.
#pragma once

#include "report/shapes/shape_reporting.hpp"

namespace circa::host {

/// "4 sites serve 47 clients".
std::string headline(const Input& input, const Result& result);

/// How good the answer is, in a sentence.
std::string verdict(const Input& input, const Result& result);

/// Markup with the cost, the distances and the saving. The result has a solution.
std::string plain_figures(const Input& input, const Result& result);

}  // namespace circa::host
