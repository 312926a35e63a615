#pragma once

#include <circa/problem.hpp>

namespace circa::msr {

ProblemType problem();

}  // namespace circa::msr
