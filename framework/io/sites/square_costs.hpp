/// Costs among places that are both clients and sites. People leave out what goes without saying:
/// that a place serves itself for nothing, and that the way back is as long.
#pragma once

#include "io/input/facility_data.hpp"

namespace circa::host {

/// Fills in the diagonal or the other half, if either is missing altogether. Where clients and
/// sites have a table each, their ids may agree by chance, so it only warns. `name` is the file's.
void complete_square_costs(FacilityData& data, const std::string& name);

}  // namespace circa::host
