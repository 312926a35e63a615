#include "ucflp/heuristics/start/site_choice.hpp"

#include "capacitated/first_sites.hpp"
#include "search/parallel.hpp"
#include "ucflp/heuristics/tuning.hpp"

#include <circa/metric_source.hpp>

namespace circa::ucflp {
namespace {

/// The sites that could take over all of `clients` most cheaply, judged by a sample of them.
std::vector<Index> replacements(const Task& instance, std::span<const Index> clients, Index samples,
                                const Context& context, Random random) {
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
        if (instance.facilities[site].holds(load)) {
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

std::vector<Index> draw_shortlist(const Task& instance, const BestPlan& best, Index size,
                                  const Context& context, Random& random) {
    std::vector<Index> others = MetricSource::first_points(instance.facility_count());
    if (size >= instance.facility_count() / shortlist_tuning.least_reduction) {
        return others;
    }
    const std::vector<Index> open = best.open_sites();
    const Assignment plan = best.value();
    std::vector<std::vector<Index>> members(instance.facility_count());
    for (Index client = 0; client < instance.client_count(); ++client) {
        members[plan[client]].push_back(client);
    }
    const Index samples =
        std::max(shortlist_tuning.fewest_samples,
                 shortlist_tuning.sampled_pairs / instance.facility_count() / size_of(open));
    const std::uint64_t seed = random.bits();
    std::vector<std::vector<Index>> found(open.size());
    engines::for_each_index(size_of(open), [&](Index i) {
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
