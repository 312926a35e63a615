#pragma once

#include "capacitated/split_plan.hpp"
#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// The rounding of Shmoys and Tardos 1993. The service cost does not rise, no facility is added,
/// and a load grows by at most the largest demand that had a share in it. Throws GiveUp.
Assignment round_to_single_source(const Model& model, SplitAssignment split,
                                  const Context& context);

}  // namespace circa::ucflp
