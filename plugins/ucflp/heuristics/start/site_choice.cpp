#include "ucflp/heuristics/start/site_choice.hpp"

#include "common/parallel.hpp"
#include "ucflp/heuristics/tuning.hpp"
#include "ucflp/pairs.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <numbers>
#include <numeric>

namespace circa::ucflp {
namespace {

std::vector<Index> marked_sites(const std::vector<bool>& marks) {
    std::vector<Index> sites = MetricSource::first_points(size_of(marks));
    std::erase_if(sites, [&](Index site) { return !marks[site]; });
    return sites;
}

/// The site that is not `taken` and would best serve `total` demand that is all like this client.
/// It must hold `least_room`; if none does, the largest will do.
Index site_for(const FacilityInstance& instance, Index client, double total, double least_room,
               const std::vector<bool>& taken) {
    std::vector<double> costs(instance.facility_count());
    instance.service_costs(client, 0, costs);
    Index best = -1;
    std::pair least(infinity, infinity);
    for (Index site = 0; site < instance.facility_count(); ++site) {
        const double room = std::min(total, instance.overload * instance.capacity[site]);
        const double share = room > 0 ? instance.demand[client] / room : 1;
        const std::pair rank(std::max(0.0, least_room - room),
                             costs[site] + share * instance.opening_cost[site]);
        if (rank < least && !taken[site] && (room > 0 || total == 0)) {
            least = rank;
            best = site;
        }
    }
    return best;
}

/// The sites that could take over all of `clients` most cheaply, judged by a sample of them.
std::vector<Index> replacements(const FacilityInstance& instance, std::span<const Index> clients,
                                Index samples, const Context& context, Random random) {
    double load = 0;
    std::ranges::for_each(clients, [&](Index client) { load += instance.demand[client]; });
    // Half of the samples go by demand, and half by head.
    const auto expected_draws = [&](Index client) {
        const double by_head = 1.0 / size_of(clients);
        const double by_demand = load > 0 ? instance.demand[client] / load : by_head;
        return std::min(1.0, samples * (by_head + by_demand) / 2);
    };
    std::vector<double> totals(instance.opening_cost.begin(), instance.opening_cost.end());
    std::vector<double> costs(totals.size());
    double due = random.uniform();
    for (const Index client : clients) {
        due += expected_draws(client);
        if (due >= 1 && !context.should_stop()) {
            due -= 1;
            instance.service_costs(client, 0, costs);
            const double weight = 1 / expected_draws(client);
            std::ranges::transform(totals, costs, totals.begin(), [&](double total, double cost) {
                return total + weight * cost;
            });
        }
    }
    std::vector<std::pair<double, Index>> order;
    for (Index site = 0; site < instance.facility_count(); ++site) {
        if (load <= largest_load(instance.overload * instance.capacity[site])) {
            order.emplace_back(totals[site], site);
        }
    }
    std::vector<Index> best(std::min(shortlist_tuning.replacements, size_of(order)));
    std::ranges::partial_sort(order, order.begin() + size_of(best));
    std::transform(order.begin(), order.begin() + size_of(best), best.begin(),
                   [](const auto& entry) { return entry.second; });
    return best;
}

}  // namespace

std::vector<Index> first_sites(const FacilityInstance& instance, const Context& context) {
    std::vector<double> demand_up_to(instance.client_count());
    std::partial_sum(instance.demand.begin(), instance.demand.end(), demand_up_to.begin());
    const double total = demand_up_to.back();
    std::vector<bool> taken(instance.facility_count());
    Index count = 0;
    double missing = total * (1 + start_tuning.spare_room);
    const auto take = [&](Index site) {
        taken[site] = true;
        ++count;
        missing -= instance.overload * instance.capacity[site];
    };
    for (Index site = 0; site < instance.facility_count(); ++site) {
        if (instance.is_required(site)) {
            take(site);
        }
    }
    const bool limited = instance.max_open < instance.facility_count();
    for (Index draw = 1; (missing > 0 || count == 0) && count < instance.max_open; ++draw) {
        // Multiples of the golden ratio spread evenly, however many there will be.
        const double position = std::fmod(draw * std::numbers::phi, 1.0) * total;
        const auto client = std::ranges::lower_bound(demand_up_to, position) - demand_up_to.begin();
        const Index site = site_for(instance, static_cast<Index>(client), total,
                                    limited ? missing / (instance.max_open - count) : 0, taken);
        if (stops_after(draw, instance, context)) {
            return {};
        }
        if (site < 0) {
            break;
        }
        take(site);
    }
    const bool enough = missing <= largest_load(total) - total + start_tuning.spare_room * total;
    return enough && count <= instance.max_open ? marked_sites(taken) : std::vector<Index>();
}

std::vector<Index> draw_shortlist(const FacilityInstance& instance, const BestPlan& best,
                                  Index size, const Context& context, Random& random) {
    std::vector<Index> others = MetricSource::first_points(instance.facility_count());
    if (size >= instance.facility_count() / shortlist_tuning.least_reduction) {
        return others;
    }
    const std::vector<Index> open = best.open_sites();
    std::vector<std::vector<Index>> members(instance.facility_count());
    for (Index client = 0; client < instance.client_count(); ++client) {
        members[best.assignment()[client]].push_back(client);
    }
    const Index samples =
        std::max(shortlist_tuning.fewest_samples,
                 shortlist_tuning.sampled_pairs / instance.facility_count() / size_of(open));
    const std::uint64_t seed = random.bits();
    std::vector<std::vector<Index>> found(open.size());
    common::for_each_index(size_of(open), [&](Index i) {
        if (!context.should_stop()) {
            found[i] = replacements(instance, members[open[i]], samples, context, Random(seed, i));
        }
        found[i].push_back(open[i]);
    });
    std::vector<bool> listed(instance.facility_count());
    for (const std::vector<Index>& sites : found) {
        std::ranges::for_each(sites, [&](Index site) { listed[site] = true; });
    }
    std::erase_if(others, [&](Index site) { return listed[site]; });
    random.shuffle(others);
    others.resize(std::max(0, size - (instance.facility_count() - size_of(others))));
    std::ranges::for_each(others, [&](Index site) { listed[site] = true; });
    return marked_sites(listed);
}

}  // namespace circa::ucflp
