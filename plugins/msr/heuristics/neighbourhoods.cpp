#include "msr/heuristics/neighbourhoods.hpp"

#include "clustering/clusters.hpp"
#include "clustering/neighbourhood_search.hpp"
#include "msr/heuristics/chain.hpp"
#include "msr/partition.hpp"

namespace circa::msr {
namespace {

Balls improve_neighbourhood(const SearchData& whole, const engines::Neighbourhood& neighbourhood,
                            const engines::Clusters& clusters, const Balls& cover,
                            Schedule schedule) {
    std::vector<Index> points;
    Balls balls;
    for (const Index label : neighbourhood.labels) {
        points.insert(points.end(), clusters[label].begin(), clusters[label].end());
        balls.push_back(cover[label]);
    }
    std::ranges::sort(points);
    const ClusteringInstance instance =
        engines::neighbourhood_instance(whole.instance, neighbourhood, points);
    Balls start = balls;
    for (Ball& ball : start) {
        ball.center =
            static_cast<Index>(std::ranges::lower_bound(points, ball.center) - points.begin());
    }
    const double to_beat = total_cost(instance, start);
    const SearchData data(instance, whole.context, SearchData::Extent::neighbourhood);
    schedule.length *= size_of(start);
    std::optional<Balls> better =
        Chain(data, neighbourhood.random).improve(start, schedule, to_beat);
    if (!better) {
        return balls;
    }
    for (Ball& ball : *better) {
        ball.center = points[ball.center];
    }
    return *better;
}

}  // namespace

Balls improve_neighbourhoods(const SearchData& data, const Balls& cover, const Schedule& schedule,
                             Index clusters_per_neighbourhood, Random& random) {
    const Metric& metric = data.instance.metric;
    const std::optional<Solution> solution =
        partition(data.tree, metric, cover, [&] { return data.context.should_stop(); });
    if (!solution) {
        return cover;
    }
    const engines::Clusters clusters = engines::clusters_of(solution->assignment);
    Balls balls;
    for (Index label = 0; label < size_of(clusters); ++label) {
        if (data.context.should_stop()) {
            return cover;
        }
        balls.push_back(ball_around(metric, solution->centers[label], clusters[label]));
    }
    const engines::NeighbourhoodSearch search{
        .instance = data.instance,
        .tree = data.tree,
        .context = data.context,
        .clusters_per_neighbourhood = clusters_per_neighbourhood,
        .favours_first_neighbourhoods = true};
    const auto improve = [&](const engines::Neighbourhood& neighbourhood) {
        return improve_neighbourhood(data, neighbourhood, clusters, balls, schedule);
    };
    return search.run(balls, solution->centers, random, improve).value_or(cover);
}

}  // namespace circa::msr
