#pragma once

#include "common/paced_submitter.hpp"
#include "common/site_costs.hpp"

namespace circa::kcenter {

/// An instance, with the best sites so far. Safe to use from any thread.
class Task {
public:
    Task(const Instance& instance, const Context& context);

    const common::SiteCosts costs;
    const std::vector<Index> clients;  ///< All of them.
    const std::vector<Index> forced;
    const Index most_sites;
    const Index outliers;
    common::PacedSubmitter best;

    bool may_be_left_out(Index client) const {
        return outliers > 0 && costs.fixed_site(client) < 0;
    }

    /// The largest cost among `some` clients, once the dearest that may be are left out.
    double radius_of(std::span<const Index> some, const common::NearestSites& nearest) const;

    /// Offers the sites as the best. `nearest` is of all clients.
    void offer(const std::vector<Index>& sites, const common::NearestSites& nearest);

    /// Serves every client from these sites, and offers them as the best.
    common::NearestSites try_sites(const std::vector<Index>& sites);

    /// The site whose largest cost to these clients is least; `known` if none is better.
    Index center_of(std::span<const Index> members, Index known,
                    const common::ShouldStop& should_stop) const;

    /// Moves each site that is not forced to the centre of those of `some` that it serves within
    /// `radius`.
    std::vector<Index> recentered(std::vector<Index> sites, std::span<const Index> some,
                                  const common::NearestSites& nearest, double radius,
                                  const common::ShouldStop& should_stop) const;

private:
    common::NearestSites nearest_of(const std::vector<Index>& sites) const;
    Solution plan_of(const std::vector<Index>& sites) const;

    // The last improvement. Finding its nearest sites again could take longer than the time left.
    mutable std::mutex offered_mutex_;
    std::vector<Index> offered_sites_;
    common::NearestSites offered_nearest_;
};

}  // namespace circa::kcenter
