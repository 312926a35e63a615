#include "capacitated/first_sites.hpp"

#include "capacitated/pairs.hpp"
#include "geometry/point_tree.hpp"
#include "geometry/subset_metric.hpp"
#include "search/threshold.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <numbers>
#include <numeric>

namespace circa::engines::capacitated {
namespace {

/// Of the demand. Without any, the last clients find room only far away.
constexpr double spare_room = 0.02;

/// With fewer clients, the search soon mends an uneven choice of sites.
constexpr Threshold most_unordered_clients{"unordered_clients", 20'000};

/// Many clients are put in an order that keeps neighbours together, so that even steps along it
/// spread over the map.
std::vector<Index> drawing_order(const Task& task, const Context& context) {
    const FacilityInstance& given = task.given;
    std::vector<Index> clients = MetricSource::first_points(task.client_count());
    if (!given.metric || !given.metric.coordinates() ||
        !most_unordered_clients.is_passed_by(clients.size())) {
        return clients;
    }
    std::ranges::for_each(clients, [&](Index& point) { point += given.facility_count(); });
    const PointTree tree(subset_metric(given.metric, std::move(clients)),
                         [&] { return context.should_stop(); });
    return {tree.order().begin(), tree.order().end()};
}

/// What the next site should be like.
struct SiteNeed {
    double least_room = 0;
    double unclaimed = 0;   ///< The demand that the least loads of the sites so far leave.
    double fair_claim = 0;  ///< Its part of that, if more sites must open after it.
};

/// The site that is not `taken` and would best serve `total` demand that is all like this client.
/// If none has the room and a fair least load, the one that comes closest will do.
Index site_for(const Task& task, Index client, double total, const SiteNeed& need,
               const std::vector<bool>& taken) {
    std::vector<double> costs(task.facility_count());
    task.service_costs(client, 0, costs);
    Index best = -1;
    std::pair least(infinity, infinity);
    for (Index site = 0; site < task.facility_count(); ++site) {
        const double room = std::min(total, task.overload * task.capacity[site]);
        const double share = room > 0 ? task.demand[client] / room : 1;
        const Facility& facility = task.facilities[site];
        const std::pair rank(std::max(0.0, need.least_room - room) +
                                 std::max(0.0, facility.least_load - need.fair_claim),
                             costs[site] + share * task.opening_cost[site]);
        if (rank < least && !taken[site] && (room > 0 || total == 0) &&
            facility.may_open(need.unclaimed)) {
            least = rank;
            best = site;
        }
    }
    return best;
}

}  // namespace

std::vector<Index> marked_sites(const std::vector<bool>& marks) {
    std::vector<Index> sites = MetricSource::first_points(size_of(marks));
    std::erase_if(sites, [&](Index site) { return !marks[site]; });
    return sites;
}

std::vector<Index> first_sites(const Task& task, const Context& context) {
    std::vector<double> demand_up_to(task.client_count());
    const std::vector<Index> order = drawing_order(task, context);
    std::ranges::transform(order, demand_up_to.begin(),
                           [&](Index client) { return task.demand[client]; });
    std::partial_sum(demand_up_to.begin(), demand_up_to.end(), demand_up_to.begin());
    const double total = demand_up_to.empty() ? 0 : demand_up_to.back();
    std::vector<bool> taken(task.facility_count());
    Index count = 0;
    double missing = total * (1 + spare_room);
    double unclaimed = total;
    const auto take = [&](Index site) {
        unclaimed = std::max(0.0, unclaimed - task.facilities[site].least_load);
        taken[site] = true;
        ++count;
        missing -= site != task.outside ? task.overload * task.capacity[site] : 0;
    };
    for (Index site = 0; site < task.facility_count(); ++site) {
        if (task.is_required(site)) {
            take(site);
        }
    }
    const bool limited = task.max_open < task.facility_count();
    for (Index draw = 1;
         task.client_count() > 0 && (missing > 0 || count < std::max(1, task.min_open)) &&
         count < task.max_open;
         ++draw) {
        // Multiples of the golden ratio spread evenly, however many there will be.
        const double position = std::fmod(draw * std::numbers::phi, 1.0) * total;
        const Index client =
            order[std::ranges::lower_bound(demand_up_to, position) - demand_up_to.begin()];
        const SiteNeed need{.least_room = limited ? missing / (task.max_open - count) : 0,
                            .unclaimed = unclaimed,
                            .fair_claim = unclaimed / std::max(1, task.min_open - count)};
        const Index site = site_for(task, client, total, need, taken);
        if (stops_after(draw, task, context)) {
            return {};
        }
        if (site < 0) {
            break;
        }
        take(site);
    }
    const bool enough = task.outside >= 0 || task.is_soft() ||
                        missing <= largest_load(total) - total + spare_room * total;
    return enough && count >= task.min_open && count <= task.max_open ? marked_sites(taken)
                                                                      : std::vector<Index>();
}

}  // namespace circa::engines::capacitated
