#pragma once

#include <circa/context.hpp>

#include <optional>
#include <string>

namespace circa::ucflp {

/// A simple reason why the instance has no solution, in the user's ids, if there is one. It may
/// miss one if the host asks for a stop.
std::optional<std::string> find_obstacle(const FacilityInstance& instance, const Context& context);

/// The reason to give when there is no simple one, but a search has ruled out every assignment.
std::string packing_obstacle(const FacilityInstance& instance);

}  // namespace circa::ucflp
