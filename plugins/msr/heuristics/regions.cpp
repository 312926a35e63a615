#include "msr/heuristics/regions.hpp"

#include "common/clusters.hpp"
#include "common/region_search.hpp"
#include "msr/heuristics/chain.hpp"
#include "msr/partition.hpp"

namespace circa::msr {
namespace {

Balls improve_region(const Landscape& whole, const common::Region& region,
                     const common::Clusters& clusters, const Balls& cover, Schedule schedule) {
    std::vector<Index> points;
    Balls balls;
    for (const Index label : region.labels) {
        points.insert(points.end(), clusters[label].begin(), clusters[label].end());
        balls.push_back(cover[label]);
    }
    std::ranges::sort(points);
    const ClusteringInstance instance = common::region_instance(whole.instance, region, points);
    Balls start = balls;
    for (Ball& ball : start) {
        ball.center =
            static_cast<Index>(std::ranges::lower_bound(points, ball.center) - points.begin());
    }
    const double to_beat = total_cost(instance, start);
    const Landscape landscape(instance, whole.context, Landscape::Extent::region);
    schedule.length *= size_of(start);
    std::optional<Balls> better = Chain(landscape, region.random).improve(start, schedule, to_beat);
    if (!better) {
        return balls;
    }
    for (Ball& ball : *better) {
        ball.center = points[ball.center];
    }
    return *better;
}

}  // namespace

Balls improve_regions(const Landscape& landscape, const Balls& cover, const Schedule& schedule,
                      Index clusters_per_region, Random& random) {
    const Metric& metric = landscape.instance.metric;
    const std::optional<Solution> solution =
        partition(landscape.tree, metric, cover, [&] { return landscape.context.should_stop(); });
    if (!solution) {
        return cover;
    }
    const common::Clusters clusters = common::clusters_of(solution->assignment);
    Balls balls;
    for (Index label = 0; label < size_of(clusters); ++label) {
        if (landscape.context.should_stop()) {
            return cover;
        }
        balls.push_back(ball_around(metric, solution->centers[label], clusters[label]));
    }
    const common::RegionSearch search{.instance = landscape.instance,
                                      .tree = landscape.tree,
                                      .context = landscape.context,
                                      .clusters_per_region = clusters_per_region,
                                      .favours_first_regions = true};
    const auto improve = [&](const common::Region& region) {
        return improve_region(landscape, region, clusters, balls, schedule);
    };
    return search.run(balls, solution->centers, random, improve).value_or(cover);
}

}  // namespace circa::msr
