#pragma once

#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// The best of two feasible plans, component by component; never worse than `own`. A component is a
/// set of facilities that is closed under "some client has one in each plan", so it can follow
/// either plan without regard to the others.
Assignment best_of_both(const Model& model, const Assignment& own, const Assignment& other);

}  // namespace circa::ucflp
