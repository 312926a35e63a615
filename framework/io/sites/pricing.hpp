#pragma once

#include "core/loader/registry.hpp"
#include "io/input/facility_data.hpp"
#include "io/input/request.hpp"
#include "io/text/option_values.hpp"

namespace circa::host {

/// Gives the instance its service costs, which borrow from `data`, and gives the data's source its
/// distances. The instance has its other fields already. Returns what the summary says of them.
std::string set_service_costs(FacilityInstance& instance, FacilityData& data,
                              const InputRequest& request, Registry& registry);

/// Adds each site's cost for a unit of demand to them. They then follow no metric.
void add_unit_costs(FacilityInstance& instance, FacilityData& data,
                    std::span<const double> unit_costs);

/// Turns the plants' distances into costs, and warns of sites that no plant reaches. The result
/// borrows from `data` and `ids`.
Plants priced_plants(FacilityData& data, const IdList& ids, const FacilityInstance& sites,
                     const OptionValues& options, Registry& registry);

}  // namespace circa::host
