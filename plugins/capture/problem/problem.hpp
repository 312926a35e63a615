#pragma once

#include <circa/problem.hpp>

namespace circa::capture {

ProblemType problem();

}  // namespace circa::capture
