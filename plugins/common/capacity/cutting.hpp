#pragma once

#include "common/capacity/ascent.hpp"

namespace circa::common::capacity {

/// The cuts that have a price. It drops the other limits' prices too, so there must be no quota.
std::shared_ptr<const RegionCuts> priced_cuts(const std::shared_ptr<const RegionCuts>& cuts,
                                              Prices& prices);

/// `cuts`, and after them those that the ascent's averaged solution breaks. Null stands for none.
///
/// A cut closes the gap of one region for good, while a tree must try the regions' combinations.
std::shared_ptr<const RegionCuts> with_broken_cuts(const std::shared_ptr<const RegionCuts>& cuts,
                                                   const Relaxation& relaxation,
                                                   const Ascent& ascent);

/// Once all sites are decided, the cuts say nothing new. Takes them out of the domain, and changes
/// the prices so that the bound is no lower.
void absorb_cuts(const Model& model, Domain& domain, Prices& prices);

}  // namespace circa::common::capacity
