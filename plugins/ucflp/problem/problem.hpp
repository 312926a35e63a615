#pragma once

#include <circa/problem.hpp>

namespace circa::ucflp {

ProblemType problem();

}  // namespace circa::ucflp
