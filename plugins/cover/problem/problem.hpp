#pragma once

#include <circa/problem.hpp>

namespace circa::cover {

ProblemType problem();

}  // namespace circa::cover
