/// Completing and repairing a plan that the user brings. It knows the shape's rules, and none of a
/// problem's own.
#include "io/sites/repair.hpp"

#include <circa/metric_source.hpp>

#include <map>
#include <set>

namespace circa::host::sites {
namespace {

/// Frees the clients that break a rule, and places them again greedily.
class Repair {
public:
    Repair(const ProblemEntry& problem, const Instance& instance, const Verified& plan,
           bool minds_capacity)
        : given_(instance),
          fixed_(instance.extras().column(CIRCA_COLUMN_FIXED)),
          splits_(problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)),
          open_(given_.facility_count()),
          room_(given_.facility_count(), infinity),
          unserved_(given_.client_count(), 1) {
        if (minds_capacity) {
            for (Index site = 0; site < size_of(room_); ++site) {
                room_[site] = given_.overload * given_.capacity[site];
            }
        }
        choose_sites(plan);
        keep_what_fits(plan);
    }

    Solution run() {
        std::vector<Index> clients = MetricSource::first_points(given_.client_count());
        std::ranges::stable_sort(clients, std::greater(),
                                 [&](Index client) { return priority(client); });
        std::ranges::for_each(clients, [&](Index client) { place(client); });
        Solution solution{std::vector<Index>(given_.client_count(), outlier)};
        for (const auto& [pair, share] : shares_) {
            solution.assignment[pair.first] = pair.second;
            if (splits_) {
                solution.shares.push_back({pair.first, pair.second, std::min(1.0, share)});
            }
        }
        return solution;
    }

private:
    bool is_fixed(Index client) const { return !fixed_.empty() && fixed_[client] >= 0; }
    std::pair<bool, double> priority(Index client) const {
        return {is_fixed(client), given_.demand[client]};
    }

    void open(Index site) {
        open_count_ += open_[site] ? 0 : 1;
        open_[site] = true;
    }

    /// Those that must open, and then the plan's by falling load, up to k.
    void choose_sites(const Verified& plan) {
        for (Index site = 0; site < given_.facility_count(); ++site) {
            if (given_.is_required(site)) {
                open(site);
            }
        }
        for (Index client = 0; client < given_.client_count(); ++client) {
            if (is_fixed(client)) {
                const auto site = static_cast<Index>(fixed_[client]);
                open(site);
                serve(client, site, 1.0);
            }
        }
        std::vector<OpenFacility> sites = plan.facilities;
        std::ranges::stable_sort(sites, std::greater(), &OpenFacility::load);
        for (const OpenFacility& site : sites) {
            if (open_count_ < given_.max_open && site.clients > 0) {
                open(site.index);
            }
        }
    }

    /// Large clients stay first, since small ones fit elsewhere more easily.
    void keep_what_fits(const Verified& plan) {
        std::vector<Share> shares = plan.shares;
        if (!splits_) {
            for (Index client = 0; client < given_.client_count(); ++client) {
                if (plan.assignment[client] != outlier) {
                    shares.push_back({client, plan.assignment[client], 1});
                }
            }
        }
        std::ranges::stable_sort(shares, std::greater(),
                                 [&](const Share& share) { return priority(share.client); });
        for (const auto& [client, site, share] : shares) {
            if (open_[site] && given_.service_cost(client, site) < infinity) {
                serve(client, site, std::min(share, share_that_fits(client, site)));
            }
        }
    }

    double share_that_fits(Index client, Index site) const {
        const double demand = given_.demand[client];
        if (unserved_[client] * demand <= room_[site]) {
            return unserved_[client];
        }
        return splits_ && room_[site] > CIRCA_LOAD_TOLERANCE * demand ? room_[site] / demand : 0;
    }

    void serve(Index client, Index site, double share) {
        if (share > 0) {
            shares_[{client, site}] += share;
            unserved_[client] -= share;
            room_[site] -= share * given_.demand[client];
        }
    }

    /// At the cheapest open site with room. Another opens only if there is none.
    void place(Index client) {
        constexpr double served = CIRCA_LOAD_TOLERANCE / 2;
        if (unserved_[client] <= served) {
            return;
        }
        std::vector<double> costs(given_.facility_count());
        given_.service_costs(client, 0, costs);
        while (unserved_[client] > served) {
            std::optional<std::tuple<bool, double, Index>> best;
            for (Index site = 0; site < size_of(costs); ++site) {
                const std::tuple offer(!open_[site],
                                       costs[site] + (open_[site] ? 0 : given_.opening_cost[site]),
                                       site);
                if ((open_[site] || open_count_ < given_.max_open) && costs[site] < infinity &&
                    (!best || offer < *best) && share_that_fits(client, site) > 0) {
                    best = offer;
                }
            }
            if (!best) {
                return;
            }
            const Index site = std::get<Index>(*best);
            open(site);
            serve(client, site, share_that_fits(client, site));
            costs[site] = infinity;
        }
    }

    const FacilityInstance& given_;
    std::span<const double> fixed_;
    bool splits_;
    std::vector<bool> open_;
    Index open_count_ = 0;
    std::vector<double> room_;
    std::vector<double> unserved_;                      ///< Each client's share.
    std::map<std::pair<Index, Index>, double> shares_;  ///< By client and site.
};

/// Where a demand cannot be split, it goes to the site with its largest share.
void keep_largest_shares(const Instance& instance, Solution& plan) {
    std::ranges::sort(plan.shares, {}, &Share::share);
    for (const Share& share : plan.shares) {
        if (share.client >= 0 &&
            share.client < std::min(instance.size(), size_of(plan.assignment))) {
            plan.assignment[share.client] = share.facility;
        }
    }
    plan.shares.clear();
}

/// Their sites stay open.
void uncover_those_beyond_reach(const FacilityInstance& given, Solution& plan) {
    std::set<Index> open(plan.open.begin(), plan.open.end());
    for (Index client = 0; client < std::min(given.client_count(), size_of(plan.assignment));
         ++client) {
        Index& site = plan.assignment[client];
        if (site >= 0 && site < given.facility_count() &&
            given.service_cost(client, site) == infinity) {
            open.insert(std::exchange(site, outlier));
        }
    }
    plan.open.assign(open.begin(), open.end());
}

}  // namespace

void complete(const ProblemEntry& problem, const Instance& instance, Solution& plan) {
    if (!problem.has(CIRCA_PROBLEM_SPLITS_DEMAND)) {
        keep_largest_shares(instance, plan);
    }
    if (problem.has(CIRCA_PROBLEM_COVERS)) {
        uncover_those_beyond_reach(instance, plan);
    }
}

/// First without regard to capacities, since a problem may let a site grow.
std::vector<Solution> repairs(const ProblemEntry& problem, const Instance& instance,
                              const Verified& plan) {
    std::vector<Solution> found{Repair(problem, instance, plan, false).run()};
    if (problem.takes("capacity")) {
        found.push_back(Repair(problem, instance, plan, true).run());
    }
    return found;
}

}  // namespace circa::host::sites
