/// The moves for unequal capacities, of Pál, Tardos and Wexler (2001) and Zhang, Chen and Ye
/// (2005).
#pragma once

#include "capacitated/split_plan.hpp"

namespace circa::engines::capacitated {

struct Exchange {
    std::vector<bool> open{};  ///< The sites after it; empty if none was found.
    bool is_certain = true;    ///< False if the search was cut short, and may have missed one.
};

/// An exchange that is estimated to gain more than `least_gain`, and that `confirms` accepts. The
/// estimate sends each closed site's load on to other sites, so a flow can only cost less.
///
/// It opens one site and closes several, or closes one and opens several, or does both at once,
/// with the one opened site taking load from both sides. Throws GiveUp.
Exchange find_exchange(const Model& model, const RoutedPlan& plan, double least_gain,
                       const std::function<bool(const std::vector<bool>&)>& confirms,
                       const Context& context);

}  // namespace circa::engines::capacitated
