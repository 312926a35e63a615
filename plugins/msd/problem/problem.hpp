#pragma once

#include <circa/problem.hpp>

namespace circa::msd {

ProblemType problem();

}  // namespace circa::msd
