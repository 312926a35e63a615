#pragma once

#include "geometry/site_costs.hpp"
#include "search/work_clock.hpp"
#include "set_cover/model.hpp"

#include <optional>

namespace circa::kcenter {

/// The sets of clients that one site serves within a radius, without those that another contains.
struct Patterns {
    engines::IndexSets sets{};   ///< Positions in the list of clients, in rising order.
    std::vector<Index> sites{};  ///< One for each set.
    /// Every radius from the given one up to, but not including, this one has the same sets.
    double next_radius = infinity;
};

/// Nothing if it was stopped, or if the sets would take too much memory.
std::optional<Patterns> find_patterns(const engines::SiteCosts& costs,
                                      const std::vector<Index>& clients, double radius,
                                      const engines::ShouldStop& should_stop);

/// The same among a few of the sites. Its `next_radius` says nothing of the others.
std::optional<Patterns> find_patterns_among(std::span<const Index> sites,
                                            const engines::SiteCosts& costs,
                                            const std::vector<Index>& clients, double radius,
                                            const engines::ShouldStop& should_stop);

}  // namespace circa::kcenter
