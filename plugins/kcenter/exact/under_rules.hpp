#pragma once

#include "kcenter/exact/task.hpp"

namespace circa::kcenter {

/// Bisects on the radius of an instance with rows over its sites. Each question is a RuledCover of
/// some of the clients. Returns false if no radius is enough.
bool close_gap_under_rules(Task& task, const Instance& instance, const Context& context);

}  // namespace circa::kcenter
