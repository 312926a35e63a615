#pragma once

#include "geometry/site_costs.hpp"
#include "search/incumbent.hpp"
#include "search/shared_values.hpp"
#include "search/work_clock.hpp"

namespace circa::kcenter {

/// An instance, with the best sites so far. Safe to use from any thread.
class Task {
public:
    Task(const Instance& instance, const Context& context);

    const engines::SiteCosts costs;
    const std::vector<Index> clients;  ///< All of them.
    const std::vector<Index> forced;
    const Index most_sites;
    const Index outliers;
    engines::Incumbent<std::vector<Index>> best;
    /// The longest list of witnesses that a search has gathered. Others take it over, and so skip
    /// its rounds.
    engines::Latest<const std::vector<Index>> witnesses;

    bool may_be_left_out(Index client) const {
        return outliers > 0 && costs.fixed_site(client) < 0;
    }

    /// The largest cost among `some` clients, once the dearest that may be are left out.
    double radius_of(std::span<const Index> some, const engines::NearestSites& nearest) const;

    /// No solution has a smaller radius.
    double bound() const { return bound_; }
    void raise_bound(double proved);

    /// Offers the sites as the best. `nearest` is of all clients.
    void offer(const std::vector<Index>& sites, const engines::NearestSites& nearest);

    /// Serves every client from these sites, and offers them as the best.
    engines::NearestSites try_sites(const std::vector<Index>& sites);

    /// The site whose largest cost to these clients is least; `known` if none is better.
    Index center_of(std::span<const Index> members, Index known,
                    const engines::ShouldStop& should_stop) const;

    /// Moves each site that is not forced to the centre of those of `some` that it serves within
    /// `radius`.
    std::vector<Index> recentered(std::vector<Index> sites, std::span<const Index> some,
                                  const engines::NearestSites& nearest, double radius,
                                  const engines::ShouldStop& should_stop) const;

private:
    engines::NearestSites nearest_of(const std::vector<Index>& sites) const;
    Solution plan_of(const std::vector<Index>& sites) const;

    struct Offer {
        std::vector<Index> sites;
        engines::NearestSites nearest;
    };

    Context context_;
    bool has_rows_;  ///< They may need a site that serves nobody.
    std::atomic<double> bound_ = 0;
    /// The last improvement. Finding its nearest sites again could take longer than the time left.
    engines::Latest<const Offer> offered_;
};

}  // namespace circa::kcenter
