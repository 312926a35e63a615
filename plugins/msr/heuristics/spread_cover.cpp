#include "msr/heuristics/spread_cover.hpp"

#include "clustering/clusters.hpp"
#include "clustering/farthest_first.hpp"
#include "geometry/subset_metric.hpp"
#include "msr/heuristics/tuning.hpp"
#include "search/parallel.hpp"

namespace circa::msr {
namespace {

Balls centered_balls(const Metric& metric, const Solution& solution, int tries,
                     const Context& context) {
    const engines::Clusters clusters = engines::clusters_of(solution.assignment);
    Balls balls(clusters.size());
    engines::for_each_index(size_of(clusters), [&](Index label) {
        const Index center = solution.centers[label];
        balls[label] = clusters[label].empty()
                           ? Ball{center, 0}
                           : smallest_ball(metric, clusters[label], center, tries, context);
    });
    return balls;
}

/// Once the host has asked for a stop, later centres get no points.
Solution around_nearest(const Metric& metric, std::vector<Index> centers, const Context& context) {
    std::vector<Index> labels(metric.size());
    std::vector<double> nearest(metric.size(), infinity);
    std::vector<double> row(metric.size());
    for (Index label = 0; label < size_of(centers) && !context.should_stop(); ++label) {
        metric.row(centers[label], row.data());
        for (std::size_t point = 0; point < row.size(); ++point) {
            labels[point] = row[point] < nearest[point] ? label : labels[point];
            nearest[point] = std::min(nearest[point], row[point]);
        }
    }
    return {std::move(labels), std::move(centers)};
}

/// The first centres lie on the rims of their groups, and may cut up a neighbouring one. Moving
/// points and centres in turn mends that, and soon stops paying.
Balls settled(const ClusteringInstance& instance, std::vector<Index> centers,
              const Context& context) {
    const Metric& metric = instance.metric;
    Balls best;
    for (int round = 0; round < spread_tuning.most_rounds; ++round) {
        Balls moved = centered_balls(metric, around_nearest(metric, centers, context),
                                     spread_tuning.tries_on_sample, context);
        if (round > 0 && total_cost(instance, moved) >= total_cost(instance, best)) {
            break;
        }
        best = std::move(moved);
        centers = centers_of(best);
    }
    return best;
}

/// Fewer balls than k often cost less, so it settles several numbers of far-apart points.
std::vector<Index> best_centers(const ClusteringInstance& sample, const Context& context) {
    const engines::Traversal traversal = engines::farthest_first(sample, context);
    // On a graph every centre that is tried costs a search.
    if (sample.metric.computes_whole_rows()) {
        return traversal.cheapest.centers;
    }
    const std::vector<Index>& all = traversal.finest.centers;
    std::vector<Index> counts{size_of(traversal.cheapest.centers)};
    for (Index count = size_of(all); count > 1; count = count * 3 / 4) {
        if (count != counts.front()) {
            counts.push_back(count);
        }
    }
    std::vector<Balls> covers(counts.size());
    engines::for_each_index(size_of(counts), [&](Index i) {
        covers[i] = settled(sample, {all.begin(), all.begin() + counts[i]}, context);
    });
    return centers_of(*std::ranges::min_element(
        covers, {}, [&](const Balls& cover) { return total_cost(sample, cover); }));
}

}  // namespace

Balls spread_cover(const SearchData& data) {
    const Metric& metric = data.instance.metric;
    const Context& context = data.context;
    std::vector<Index> points;
    for (const auto* cell : data.tree.parts(spread_tuning.sample_size)) {
        points.push_back(cell->pivot);
    }
    const ClusteringInstance sample{
        .metric = engines::subset_metric(metric, points),
        .k = std::min(data.instance.k, engines::affordable_centers(metric)),
        .power = data.instance.power,
        .opening_cost = data.instance.opening_cost};
    std::vector<Index> centers = best_centers(sample, context);
    std::ranges::transform(centers, centers.begin(), [&](Index center) { return points[center]; });
    const int tries =
        metric.computes_whole_rows() ? spread_tuning.last_tries_on_graph : spread_tuning.last_tries;
    return centered_balls(metric, around_nearest(metric, std::move(centers), context), tries,
                          context);
}

}  // namespace circa::msr
