#pragma once

#include <circa/facility_instance.hpp>

#include <optional>
#include <string>

namespace circa::ucflp {

/// A simple reason why the instance has no solution, in the user's ids, if there is one.
std::optional<std::string> find_obstacle(const FacilityInstance& instance);

/// The reason to give when there is no simple one, but a search has ruled out every assignment.
std::string packing_obstacle(const FacilityInstance& instance);

}  // namespace circa::ucflp
