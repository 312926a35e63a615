#include "uncapacitated/seeding.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

/// A batch adds this share of the sites so far. Draws in one batch do not see each other.
constexpr double batch_share = 0.25;

/// Rows that nothing serves yet come first. Empty if no row pays anything.
std::vector<Index> draw_rows(std::vector<double> paid, Index count, Random& random) {
    if (std::ranges::count(paid, infinity) > 0) {
        std::ranges::for_each(paid, [](double& cost) { cost = cost == infinity ? 1 : 0; });
    }
    std::partial_sum(paid.begin(), paid.end(), paid.begin());
    std::vector<Index> rows;
    while (size_of(rows) < count && !paid.empty() && paid.back() > 0) {
        const auto drawn = std::ranges::upper_bound(paid, random.uniform() * paid.back());
        rows.push_back(std::min(static_cast<Index>(drawn - paid.begin()), size_of(paid) - 1));
    }
    return rows;
}

/// The best site for `copies` clients like this one.
Index site_for(const Task& task, Index client, double copies, std::vector<double>& costs) {
    if (client < task.site_count() && task.opening[client] == task.opening[0] &&
        task.costs.cost(client, client) == 0) {
        return client;
    }
    task.costs.instance().service_costs(client, 0, costs);
    for (Index site = 0; site < task.site_count(); ++site) {
        costs[site] = costs[site] * copies + task.opening[site];
    }
    return static_cast<Index>(std::ranges::min_element(costs) - costs.begin());
}

void add_cheapest_sites(const Task& task, std::vector<Index>& sites) {
    if (size_of(sites) >= task.least_open()) {
        return;
    }
    std::vector<bool> open(task.site_count());
    std::ranges::for_each(sites, [&](Index site) { open[site] = true; });
    std::vector<Index> others = MetricSource::first_points(task.site_count());
    std::erase_if(others, [&](Index site) -> bool { return open[site]; });
    std::ranges::stable_sort(others, {}, [&](Index site) { return task.opening[site]; });
    sites.insert(sites.end(), others.begin(),
                 others.begin() + (task.least_open() - size_of(sites)));
}

}  // namespace

void open_first_sites(Task& task, Random& random) {
    constexpr int most_failures = 3;  // Batches in a row that do not pay for their sites.
    std::vector<Index> sites = task.forced;
    ClientMap::Nearest served = task.serve(sites);
    double cost = task.cost_of(sites, served);
    std::vector<double> scratch(task.site_count());
    for (int failures = 0; size_of(sites) < task.most_open && failures < most_failures &&
                           (sites.empty() || !task.should_stop());) {
        const auto wanted = static_cast<Index>(batch_share * size_of(sites));
        std::vector<Index> more = sites;
        for (const Index row : draw_rows(
                 served.first, std::clamp(wanted, 1, task.most_open - size_of(sites)), random)) {
            if (more.empty() || !task.should_stop()) {
                const double copies = task.row_count() / (size_of(sites) + 1.0);
                more.push_back(site_for(task, task.map.client(row), copies, scratch));
            }
        }
        std::ranges::sort(more);
        more.erase(std::ranges::unique(more).begin(), more.end());
        ClientMap::Nearest better = task.serve(more);
        const double new_cost = task.cost_of(more, better);
        if (more.size() > sites.size() &&
            (new_cost < cost || cost == infinity || size_of(more) <= task.least_open())) {
            sites = std::move(more);
            served = std::move(better);
            cost = new_cost;
            failures = 0;
        } else {
            ++failures;
        }
    }
    add_cheapest_sites(task, sites);
    std::vector<std::vector<Index>> starts{sites};
    if (const std::optional<Solution> start = task.context.start()) {
        starts.push_back(open_sites(task.costs, *start));
    }
    double known = infinity;
    for (const std::vector<Index>& start : starts) {
        known = std::min(known, task.cost_of(start, task.serve(start)));
    }
    task.set_ceiling(known);
    std::ranges::for_each(starts, [&](const std::vector<Index>& start) { task.try_sites(start); });
}

}  // namespace circa::engines::uncapacitated
