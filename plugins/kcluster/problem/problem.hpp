#pragma once

#include <circa/problem.hpp>

namespace circa::kcluster {

ProblemType problem();

}  // namespace circa::kcluster
