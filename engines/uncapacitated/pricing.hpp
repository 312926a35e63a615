#pragma once

#include "uncapacitated/task.hpp"

namespace circa::engines::uncapacitated {

/// The reduced costs (see Relaxation) of sites that no model holds.
struct SitePrices {
    std::vector<double> reduced;   ///< By site. Each is at most the true one, so bounds hold.
    std::vector<Index> promising;  ///< The sites that were looked at closely, the best first.
};

/// Finds the reduced costs of `sites` without storing a pair. Where that would take too long, it
/// bounds whole cells of the site tree, and splits those in which a reduced cost may be below
/// `level`, until `should_stop` says so. `pairs_per_site` tells how long it would take.
SitePrices price_sites(const Task& task, std::span<const double> prices,
                       std::span<const Index> sites, double level, double pairs_per_site,
                       const ShouldStop& should_stop);

}  // namespace circa::engines::uncapacitated
