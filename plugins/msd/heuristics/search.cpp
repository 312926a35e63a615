#include "msd/heuristics/search.hpp"

#include "common/parallel.hpp"
#include "common/region_search.hpp"
#include "msd/heuristics/chain.hpp"
#include "msd/heuristics/peel.hpp"
#include "msd/heuristics/tuning.hpp"
#include "msd/witnesses.hpp"

#include <circa/metric_source.hpp>

#include <functional>
#include <utility>

namespace circa::msd {
namespace {

Index wide_clusters(const Clusters& clusters) {
    return static_cast<Index>(
        std::ranges::count_if(clusters, [](const auto& members) { return members.size() > 1; }));
}

Found measured(const Landscape& landscape, const Clusters& clusters) {
    return {common::assignment_of(clusters, landscape.instance.size()),
            total_cost(landscape.instance, clusters, landscape.context)};
}

/// Cells of the tree as clusters: k of them, or fewer if that saves opening costs. Returns `best`
/// unless they are cheaper.
Found even_clustering(const Landscape& landscape, Found best,
                      const std::function<void(const Found&)>& improved) {
    const ClusteringInstance& instance = landscape.instance;
    const Index kept = instance.size() - instance.outliers;
    if (instance.k >= kept && instance.opening_cost * kept < best.cost) {
        best = {MetricSource::first_points(kept), instance.opening_cost * kept};
        best.assignment.resize(instance.size(), outlier);
        improved(best);
    }
    // On a large graph, each cell's diameter takes many searches.
    const bool too_slow = instance.metric.computes_whole_rows() &&
                          search_tuning.large_graph.is_passed_by(instance.size());
    for (Index count = instance.k;
         count > 1 && best.cost > 0 && !too_slow && !landscape.context.should_stop();) {
        Clusters clusters;
        for (const auto* cell : landscape.tree.parts(count)) {
            clusters.emplace_back(landscape.tree.points(*cell).begin(),
                                  landscape.tree.points(*cell).end());
        }
        if (Found even = measured(landscape, clusters); even.cost < best.cost) {
            best = std::move(even);
            improved(best);
        }
        count =
            instance.opening_cost > 0 ? size_of(clusters) / search_tuning.cluster_count_ratio : 0;
    }
    return best;
}

/// All points of a small input; else far-apart ones, one of each cluster, and those that shaped it.
std::vector<Index> first_witnesses(const Landscape& landscape, const Found& start) {
    const ClusteringInstance& instance = landscape.instance;
    if (!witness_tuning.small_input.is_passed_by(instance.size())) {
        return MetricSource::first_points(instance.size());
    }
    std::vector<Index> sample = spread_points(
        instance.metric, witness_tuning.far_points.cap(instance.size()), landscape.context);
    const Clusters clusters = common::clusters_of(start.assignment);
    for (const auto* cell : landscape.tree.parts(witness_tuning.largest_sample.cap(
             witness_tuning.least_sample +
             witness_tuning.sample_per_cluster * wide_clusters(clusters)))) {
        sample.push_back(cell->pivot);
    }
    for (const std::vector<Index>& members : clusters) {
        if (!members.empty() && size_of(sample) < Witnesses::most / 2) {
            sample.push_back(members.front());
        }
    }
    if (size_of(start.witnesses) < Witnesses::most / 4) {
        sample.insert(sample.end(), start.witnesses.begin(), start.witnesses.end());
    }
    return sample;
}

Clusters improve_region(const Landscape& whole, const common::Region& region, const Clusters& all,
                        std::int64_t moves) {
    Clusters clusters;
    for (const Index label : region.labels) {
        clusters.push_back(all[label]);
    }
    std::vector<Index> points;
    Found start;
    for (Index label = 0; label < size_of(clusters); ++label) {
        points.insert(points.end(), clusters[label].begin(), clusters[label].end());
        start.assignment.resize(points.size(), label);
    }
    const ClusteringInstance instance = common::region_instance(whole.instance, region, points);
    start.cost = total_cost(whole.instance, clusters, whole.context);
    const Landscape landscape(instance, whole.context);
    const Found found = anneal_chain(landscape, start, first_witnesses(landscape, start),
                                     moves * size_of(clusters), region.random, [](const Found&) {});
    Clusters improved = common::clusters_of(found.assignment);
    for (std::vector<Index>& members : improved) {
        std::ranges::transform(members, members.begin(),
                               [&](Index point) { return points[point]; });
    }
    return improved;
}

Found improve_regions(const Landscape& landscape, const Found& start, std::int64_t moves,
                      Random& random) {
    Clusters clusters = common::clusters_of(start.assignment);
    std::erase(clusters, std::vector<Index>{});
    std::vector<Index> places(clusters.size());
    std::ranges::transform(clusters, places.begin(),
                           [](const auto& members) { return members.front(); });
    const common::RegionSearch search{landscape.instance, landscape.tree, landscape.context,
                                      search_tuning.clusters_per_region};
    const auto improve = [&](const common::Region& region) {
        return improve_region(landscape, region, clusters, moves);
    };
    std::optional<Clusters> regions = search.run(clusters, places, random, improve);
    if (!regions) {
        return start;
    }
    std::erase(*regions, std::vector<Index>{});
    Found improved = measured(landscape, *regions);
    return improved.cost < infinity ? improved : start;
}

}  // namespace

LocalSearch::LocalSearch(const Landscape& landscape, Start start)
    : landscape_(landscape), best_(std::move(start.whole)), even_(std::move(start.spread)) {
    if (best_.cost == infinity || (landscape.instance.power > 1 && even_.cost < best_.cost)) {
        best_ = std::exchange(even_, {});
    }
}

void LocalSearch::submit(const Found& found) const {
    if (found.cost < landscape_.context.best_cost()) {
        landscape_.context.submit({found.assignment});
    }
}

void LocalSearch::run_round(std::int64_t moves, Random random) {
    const ClusteringInstance& instance = landscape_.instance;
    const auto improved = [this](const Found& found) { submit(found); };
    if (!std::exchange(has_run_, true)) {
        even_ = even_clustering(landscape_, std::move(even_), improved);
    }
    if (instance.power <= 1 && !landscape_.context.should_stop()) {
        best_ = peeled(landscape_, best_, improved);
    }
    if (landscape_.context.should_stop()) {
        return;
    }
    std::vector<Found> starts{even_, best_};
    std::ranges::stable_sort(starts, {}, &Found::cost);
    const auto size = [](const Found& found) {
        return wide_clusters(common::clusters_of(found.assignment));
    };
    if (search_tuning.most_clusters_at_once.is_passed_by(size(starts[0]))) {
        best_ = std::move(starts[0]);
        for (std::int64_t done = 0; done < moves && !landscape_.context.should_stop();
             done += 2 * search_tuning.moves_per_pass) {
            best_ = improve_regions(landscape_, best_, search_tuning.moves_per_pass, random);
            submit(best_);
        }
        return;
    }
    if (starts[1].cost == infinity ||
        search_tuning.most_clusters_at_once.is_passed_by(size(starts[1]))) {
        starts[1] = starts[0];
    }
    const std::uint64_t seed = random.bits();
    const std::int64_t all_moves =
        moves * std::min<std::int64_t>(instance.k, search_tuning.most_clusters_at_once.value());
    const auto run_chain = [&](Index i) {
        if (starts[i].cost > 0) {
            starts[i] = anneal_chain(landscape_, starts[i], first_witnesses(landscape_, starts[i]),
                                     all_moves, Random(seed, i), improved);
        }
    };
    common::for_each_index(2, run_chain,
                           all_moves * instance.size() > search_tuning.work_worth_a_thread);
    best_ = std::move(starts[starts[1].cost < starts[0].cost ? 1 : 0]);
}

}  // namespace circa::msd
