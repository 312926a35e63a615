#include "msr/heuristics/regions.hpp"

#include "common/clusters.hpp"
#include "common/parallel.hpp"
#include "common/subset_metric.hpp"
#include "msr/heuristics/chain.hpp"
#include "msr/partition.hpp"

namespace circa::msr {
namespace {

constexpr Index clusters_per_region = 10;

struct Region {
    std::vector<Index> points{};
    Balls balls{};
    Index spare_balls = 0;
};

Balls improve_region(const Landscape& whole, Region region, Schedule schedule, Random random) {
    std::ranges::sort(region.points);
    ClusteringInstance instance = whole.instance;
    instance.metric = common::subset_metric(instance.metric, region.points);
    instance.k = std::min(size_of(region.balls) + region.spare_balls, instance.size());
    instance.outliers = 0;
    instance.ids = nullptr;
    Balls start = region.balls;
    for (Ball& ball : start) {
        ball.center = static_cast<Index>(std::ranges::lower_bound(region.points, ball.center) -
                                         region.points.begin());
    }
    const double to_beat = total_cost(instance, start);
    const Landscape landscape(instance, whole.context);
    schedule.moves *= size_of(start);
    std::optional<Balls> better = Chain(landscape, random).improve(start, schedule, to_beat);
    if (!better) {
        return region.balls;
    }
    for (Ball& ball : *better) {
        ball.center = region.points[ball.center];
    }
    return *better;
}

}  // namespace

Balls improve_regions(const Landscape& landscape, const Balls& cover, const Schedule& schedule,
                      Random& random) {
    const Metric& metric = landscape.instance.metric;
    const std::optional<Solution> solution =
        partition(landscape.tree, metric, cover, [&] { return landscape.context.should_stop(); });
    if (!solution) {
        return cover;
    }
    const auto groups = common::nearby_groups(metric, landscape.tree, solution->centers,
                                              clusters_per_region, random, landscape.context);
    const common::Clusters clusters = common::clusters_of(solution->assignment);
    Balls balls;
    for (Index label = 0; label < size_of(clusters); ++label) {
        if (landscape.context.should_stop()) {
            return cover;
        }
        balls.push_back(ball_around(metric, solution->centers[label], clusters[label]));
    }
    std::vector<Region> regions;
    for (const auto& group : groups) {
        Region& region = regions.emplace_back();
        for (const Index label : group) {
            region.points.insert(region.points.end(), clusters[label].begin(),
                                 clusters[label].end());
            region.balls.push_back(balls[label]);
        }
    }
    const Index spare = std::min(landscape.instance.k - size_of(balls), 2 * size_of(balls));
    for (Index ball = 0; ball < spare; ++ball) {
        ++regions[ball % size_of(regions)].spare_balls;
    }
    const std::uint64_t seed = random.bits();
    common::for_each_index(size_of(regions), [&](Index i) {
        if (!landscape.context.should_stop()) {
            regions[i].balls = improve_region(landscape, regions[i], schedule, Random(seed, i));
        }
    });
    Balls improved;
    for (const Region& region : regions) {
        improved.insert(improved.end(), region.balls.begin(), region.balls.end());
    }
    return improved;
}

}  // namespace circa::msr
