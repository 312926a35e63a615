#pragma once

#include <circa/problem.hpp>

namespace circa::kcenter {

ProblemType problem();

}  // namespace circa::kcenter
