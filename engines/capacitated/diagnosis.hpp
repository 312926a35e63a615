#pragma once

#include "capacitated/task.hpp"

#include <optional>
#include <string>

namespace circa::engines::capacitated {

/// A simple reason why the task has no solution, in the user's ids, if there is one. It may miss
/// one if the host asks for a stop.
std::optional<std::string> find_obstacle(const Task& task, const Context& context);

/// The reason to give when there is no simple one, but a search has ruled out every plan.
std::string packing_obstacle(const Task& task);

/// Whether the plants cannot make enough in all. It takes no time.
std::optional<std::string> supply_obstacle(const Task& task);

}  // namespace circa::engines::capacitated
