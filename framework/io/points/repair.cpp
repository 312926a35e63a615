/// Completing and repairing a clustering that the user brings.
#include "io/points/repair.hpp"

#include "core/shapes/points.hpp"

#include <circa/metric_source.hpp>
#include <circa/problem.hpp>

namespace circa::host::points {
namespace {

/// The member with the least radius. Each try's farthest member bounds the radius of all others.
Index best_center(const Metric& metric, std::span<const Index> members) {
    std::vector<double> least(members.size());
    std::vector<double> column(members.size());
    std::pair best(infinity, members[0]);
    for (auto next = least.begin(); members.size() > 1 && *next < best.first;
         next = std::ranges::min_element(least)) {
        const Index center = members[next - least.begin()];
        const std::vector<double> row = metric.distances(center, members);
        const auto farthest = std::ranges::max_element(row);
        best = std::min(best, {*farthest, center});
        metric.distances_to(members, members[farthest - row.begin()], column.data());
        std::ranges::transform(least, column, least.begin(), std::ranges::max);
        *next = infinity;
    }
    return best.second;
}

Index best_site(const ClusteringInstance& instance, std::vector<Index> members) {
    std::ranges::for_each(members, [&](Index& point) { point += instance.site_count(); });
    std::pair best(infinity, 0);
    for (Index site = 0; site < instance.site_count(); ++site) {
        best = std::min(best, {std::ranges::max(instance.sites.distances(site, members)), site});
    }
    return best.second;
}

}  // namespace

void complete(const ProblemEntry& problem, const Instance& instance, Solution& plan) {
    const auto is_label = [&](Index label) { return label >= outlier && label < instance.size(); };
    const Centers centers = centers_of(problem, instance);
    if ((centers != Centers::members && centers != Centers::sites) ||
        size_of(plan.assignment) != instance.size() ||
        !std::ranges::all_of(plan.assignment, is_label)) {
        return;
    }
    const std::vector<std::vector<Index>> clusters = members_by_label(plan);
    plan.centers.resize(clusters.size(), -1);
    for (std::size_t label = 0; label < clusters.size(); ++label) {
        const std::vector<Index>& members = clusters[label];
        Index& center = plan.centers[label];
        if (!members.empty() && centers == Centers::sites && center < 0) {
            center = best_site(instance, members);
        } else if (!members.empty() && centers == Centers::members &&
                   !std::ranges::binary_search(members, center)) {
            center = best_center(instance.clustering().metric, members);
        }
    }
}

/// Keeps the k largest clusters. Every other point goes to the nearest of their centres.
std::vector<Solution> repairs(const ProblemEntry& problem, const Instance& instance,
                              const Verified& plan) {
    const ClusteringInstance& given = instance.clustering();
    Solution kept{plan.assignment};
    for (Index& label : kept.assignment) {
        const bool stays = label != outlier && label < given.k &&
                           (!given.no_singletons || plan.clusters[label].size > 1);
        label = stays ? label : outlier;
    }
    const std::vector<std::vector<Index>> clusters = members_by_label(kept);
    std::vector<double> nearest(given.size(), infinity);
    Solution repaired = kept;
    for (Index label = 0; label < size_of(clusters); ++label) {
        const std::vector<double> row =
            given.metric.row(best_center(given.metric, clusters[label]));
        for (Index point = 0; point < given.size(); ++point) {
            if (kept.assignment[point] == outlier && row[point] < nearest[point]) {
                nearest[point] = row[point];
                repaired.assignment[point] = label;
            }
        }
    }
    complete(problem, instance, repaired);
    return {std::move(repaired)};
}

}  // namespace circa::host::points
