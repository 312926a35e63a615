#pragma once

#include "capacitated/relaxation.hpp"
#include "ucflp/engine.hpp"

#include <optional>

namespace circa::ucflp {

struct LoadSearchEnd {
    double bound = 0;  ///< No solution in the domain costs less than both this and the limit.
    std::optional<Assignment> best{};
    double work = 0;
};

/// Assigns the clients once all sites are decided, by a dynamic program over the sites' loads.
///
/// Nearly full sites leave many packings of nearly one cost, which a tree tells apart at the price
/// of an ascent each. Here the prices stay as the relaxation last evaluated them, and a partial
/// plan costs a few look-ups. Where there are more than `work` allows, it keeps those with the
/// lowest bounds (a restricted decision diagram: Bergman, Cire, van Hoeve and Yunes 2014).
///
/// The model must be complete, and the prices of cuts count for nothing. Side rows count only by
/// their prices, so the best assignment may break one.
LoadSearchEnd search_loads(const Relaxation& relaxation, const Prices& prices, double limit,
                           double work, const Context& context);

}  // namespace circa::ucflp
