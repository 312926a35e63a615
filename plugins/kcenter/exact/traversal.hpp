#pragma once

#include "kcenter/exact/task.hpp"

namespace circa::kcenter {

struct FirstPicks {
    std::vector<Index> clients{};  ///< Each was the worst off in its turn.

    /// Proved only where many sites may open. It is infinite if there is no plan.
    double bound = 0;
};

/// Gonzalez's traversal: opens the nearest site of the client that is worst off, and offers the
/// sites to the task.
FirstPicks open_farthest_first(Task& task, const engines::ShouldStop& should_stop);

}  // namespace circa::kcenter
