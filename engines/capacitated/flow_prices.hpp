#pragma once

#include "capacitated/relaxation.hpp"

namespace circa::engines::capacitated {

/// For a domain that decides every facility: the prices of the transportation problem, if they give
/// a better bound than `known`. An ascent is slow to find what room is worth where a group of sites
/// is just barely full, or just barely not.
std::optional<Prices> better_flow_prices(Relaxation& relaxation, const Prices& known,
                                         const Context& context);

}  // namespace circa::engines::capacitated
