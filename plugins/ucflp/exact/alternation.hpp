#pragma once

#include "ucflp/exact/lagrangian/root.hpp"

namespace circa::ucflp {

/// Alternates the tree with the neighbourhood search, on a growing budget. Returns the bound.
double search_to_optimum(const Model& model, Root& root, Incumbent& incumbent,
                         const Context& context);

}  // namespace circa::ucflp
