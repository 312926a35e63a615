#pragma once

#include "ucflp/engine.hpp"

namespace circa::ucflp {

/// The cost of any pair, by the model's numbers, whether or not the model has an arc for it.
using PairCost = std::function<double(Index client, Index site)>;

/// Moves clients to the open sites that lack load, through chains of sites that end at one with
/// load to spare. Where the model's arcs give no such chain, it uses other pairs. If there is too
/// little to spare, it closes sites. It overloads none.
///
/// Nothing if a site still lacks load then, or the host asks for a stop.
std::optional<Assignment> with_least_loads(const Model& model, Assignment plan,
                                           const PairCost& cost, const Context& context);

}  // namespace circa::ucflp
