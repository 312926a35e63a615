#pragma once

#include <circa/context.hpp>

namespace circa::engines::capacitated {

/// For an instance whose own relaxation is slow: states the bound of uflp, which is a relaxation
/// too. Returns the sites of its plan, which are a good start if they hold the demand. `sites` are
/// those of any fair plan.
std::vector<Index> bound_without_capacities(const Instance& instance, std::span<const Index> sites,
                                            const Context& context);

}  // namespace circa::engines::capacitated
