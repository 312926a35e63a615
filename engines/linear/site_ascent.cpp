#include "linear/site_ascent.hpp"

#include "geometry/domain.hpp"

#include <queue>

namespace circa::engines {
namespace {

/// The first time at which the offers reach `price`; infinite if they never do. Each offer starts
/// to rise at the client's distance, and stops at its cap.
double time_to_pay(double price, std::span<const double> distances, std::span<const double> weights,
                   std::span<const double> caps) {
    struct Turn {
        double time;
        double slope;
    };
    std::vector<Turn> turns;
    for (std::size_t client = 0; client < caps.size(); ++client) {
        if (distances[client] < caps[client] && weights[client] > 0) {
            turns.push_back({distances[client], weights[client]});
            turns.push_back({caps[client], -weights[client]});
        }
    }
    std::ranges::sort(turns, {}, &Turn::time);
    double now = 0;
    long double slope = 0;
    for (const Turn& turn : turns) {
        if (price <= 0) {
            break;
        }
        if (slope > 0 && price <= slope * (turn.time - now)) {
            return now + static_cast<double>(price / slope);
        }
        price -= static_cast<double>(slope * (turn.time - now));
        now = turn.time;
        slope += turn.slope;
    }
    return price <= 0 ? now : infinity;
}

}  // namespace

SiteAscent ascend_to_sites(const UnitCosts& costs, Offers offers, double opening_scale,
                           const Context& context) {
    SiteAscent ascent{{}, std::vector(costs.client_count(), infinity)};
    std::vector<double> caps = ascent.times;
    // Caps only fall, so a site's time only rises, and is computed anew when its turn seems to
    // come.
    using Due = std::pair<double, Index>;
    std::priority_queue<Due, std::vector<Due>, std::greater<>> queue;
    for (Index site = 0; site < costs.site_count(); ++site) {
        queue.emplace(0, site);
    }
    while (!queue.empty() && queue.top().first < infinity) {
        stop_if_asked(context);
        const auto [now, site] = queue.top();
        queue.pop();
        const std::vector<double>& distances = costs.distances[site];
        if (const double due =
                time_to_pay(opening_scale * costs.opening[site], distances, costs.weights, caps);
            due > now) {
            queue.emplace(due, site);
            continue;
        }
        ascent.sites.push_back(site);
        for (Index client = 0; client < costs.client_count(); ++client) {
            ascent.times[client] = std::min(ascent.times[client], std::max(now, distances[client]));
            caps[client] = offers == Offers::stay ? ascent.times[client]
                                                  : std::min(caps[client], distances[client]);
        }
    }
    if (ascent.sites.empty()) {  // No client has a weight.
        ascent.sites.push_back(
            static_cast<Index>(std::ranges::min_element(costs.opening) - costs.opening.begin()));
        std::ranges::fill(ascent.times, 0);
    }
    return ascent;
}

std::vector<Index> independent_sites(const UnitCosts& costs, std::span<const Index> paid,
                                     std::span<const double> times) {
    std::vector<Index> open;
    std::vector<bool> has_paid(costs.client_count());
    for (const Index site : paid) {
        std::vector<Index> payers;
        for (Index client = 0; client < costs.client_count(); ++client) {
            if (costs.weights[client] > 0 && times[client] > costs.distances[site][client]) {
                payers.push_back(client);
            }
        }
        if (std::ranges::none_of(payers, [&](Index client) { return has_paid[client]; })) {
            open.push_back(site);
            std::ranges::for_each(payers, [&](Index client) { has_paid[client] = true; });
        }
    }
    return open;
}

}  // namespace circa::engines
