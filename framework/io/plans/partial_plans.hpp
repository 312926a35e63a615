/// Plans on sites that say only a part: which sites are open, or which clients belong together.
#pragma once

#include "core/loader/registry.hpp"
#include "io/input/input.hpp"

namespace circa::host {

/// Each client at its best open site, however full that gets. One that no open site may serve goes
/// to the nearest, unless the problem then leaves it uncovered.
Solution at_best_sites(const Input& input, std::vector<Index> open);

/// What the problem's default solver makes of just these sites, where capacities or a choice of
/// whom to leave out tie the clients together. Nothing if it finds no solution soon.
std::optional<Solution> solved_on_sites(const Input& input, const std::vector<Index>& open,
                                        const std::shared_ptr<Registry>& registry);

/// Gives each cluster of `labels` that names no centre its best site. The host does not know what
/// the problem calls best, so there is one solution each for the least sum, the least largest cost
/// and the most demand in reach. Where the clients are the sites, a cluster gets one of its own.
std::array<Solution, 3> with_best_sites(const Input& input, const Solution& labels);

}  // namespace circa::host
