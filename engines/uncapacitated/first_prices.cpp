#include "uncapacitated/first_prices.hpp"

#include <numeric>

namespace circa::engines::uncapacitated {
namespace {

/// What one more open site would be worth. It is a little less than the least that an open site is.
double value_of_a_site(const Task& task, const std::vector<Index>& sites,
                       const ClientMap::Nearest& served) {
    constexpr double share_of_least = 0.9;
    if (size_of(sites) < task.most_open || sites.empty()) {
        return 0;
    }
    std::vector<double> losses(task.site_count());
    for (Index row = 0; row < task.row_count(); ++row) {
        if (served.site[row] != outlier) {
            losses[served.site[row]] += served.second[row] - served.first[row];
        }
    }
    double least = infinity;
    for (const Index site : sites) {
        least = std::ranges::binary_search(task.forced, site)
                    ? least
                    : std::min(least, losses[site] - task.opening[site]);
    }
    // Where sites lie far apart, the loss says nothing of what another would gain.
    const double service =
        std::accumulate(served.first.begin(), served.first.end(), 0.0) / size_of(sites);
    return std::clamp(share_of_least * least, 0.0, service);
}

}  // namespace

std::vector<double> first_prices(const Task& task) {
    const std::vector<Index> sites = task.best.value();
    const ClientMap::Nearest served = task.serve(sites);
    const double value = value_of_a_site(task, sites, served);
    std::vector<std::vector<Index>> rows_of(task.site_count());
    std::vector<double> prices = served.first;
    for (Index row = 0; row < task.row_count(); ++row) {
        if (served.site[row] != outlier && task.weight(row) > 0) {
            rows_of[served.site[row]].push_back(row);
        }
    }
    for (const Index site : sites) {
        // As the level rises, each row's price starts to rise with it, and later stops.
        std::vector<std::pair<double, double>> changes;
        for (const Index row : rows_of[site]) {
            changes.emplace_back(served.first[row] / task.weight(row), task.weight(row));
            changes.emplace_back(served.second[row] / task.weight(row), -task.weight(row));
        }
        std::ranges::sort(changes);
        double lacking = task.opening[site] + value;
        double level = 0;
        double slope = 0;
        for (const auto& [next, change] : changes) {
            if (slope > 0 && slope * (next - level) >= lacking) {
                level += lacking / slope;
                break;
            }
            lacking -= slope * (next - level);
            level = next;
            slope += change;
        }
        for (const Index row : rows_of[site]) {
            prices[row] =
                std::min(std::max(level * task.weight(row), served.first[row]), served.second[row]);
        }
    }
    return prices;
}

}  // namespace circa::engines::uncapacitated
