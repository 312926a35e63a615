#pragma once

#include "capacitated/ascent.hpp"

namespace circa::engines::capacitated {

/// The cuts that have a price. It drops the other limits' prices too, so there must be no
/// cardinality constraint.
std::shared_ptr<const FlowCovers> priced_cuts(const std::shared_ptr<const FlowCovers>& cuts,
                                              Prices& prices);

/// `cuts`, and after them those that the ascent's averaged solution breaks. Null stands for none.
///
/// A cut closes the gap of one cluster for good, while a tree must try the clusters' combinations.
std::shared_ptr<const FlowCovers> with_broken_cuts(const std::shared_ptr<const FlowCovers>& cuts,
                                                   const Relaxation& relaxation,
                                                   const Ascent& ascent);

/// Once all sites are decided, the cuts say nothing new. Takes them out of the domain, and changes
/// the prices so that the bound is no lower.
void absorb_cuts(const Model& model, Domain& domain, Prices& prices);

}  // namespace circa::engines::capacitated
