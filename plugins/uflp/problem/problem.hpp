#pragma once

#include <circa/problem.hpp>

namespace circa::uflp {

ProblemType problem();

}  // namespace circa::uflp
