#include "msd/heuristics/search.hpp"

#include "clustering/neighbourhood_search.hpp"
#include "msd/heuristics/chain.hpp"
#include "msd/heuristics/peel.hpp"
#include "msd/heuristics/tuning.hpp"
#include "msd/witnesses.hpp"
#include "search/parallel.hpp"

#include <circa/metric_source.hpp>

#include <functional>
#include <utility>

namespace circa::msd {
namespace {

Index wide_clusters(const Clusters& clusters) {
    return static_cast<Index>(
        std::ranges::count_if(clusters, [](const auto& members) { return members.size() > 1; }));
}

Found measured(const SearchData& data, const Clusters& clusters) {
    return {engines::assignment_of(clusters, data.instance.size()),
            total_cost(data.instance, clusters, data.context)};
}

/// Cells of the tree as clusters: k of them, or fewer if that saves opening costs. Returns `best`
/// unless they are cheaper.
Found even_clustering(const SearchData& data, Found best,
                      const std::function<void(const Found&)>& improved) {
    const ClusteringInstance& instance = data.instance;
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
         count > 1 && best.cost > 0 && !too_slow && !data.context.should_stop();) {
        Clusters clusters;
        for (const auto* cell : data.tree.parts(count)) {
            clusters.emplace_back(data.tree.points(*cell).begin(), data.tree.points(*cell).end());
        }
        if (Found even = measured(data, clusters); even.cost < best.cost) {
            best = std::move(even);
            improved(best);
        }
        count =
            instance.opening_cost > 0 ? size_of(clusters) / search_tuning.cluster_count_ratio : 0;
    }
    return best;
}

/// All points of a small input; else far-apart ones, one of each cluster, and those that shaped it.
std::vector<Index> first_witnesses(const SearchData& data, const Found& start) {
    const ClusteringInstance& instance = data.instance;
    if (!witness_tuning.small_input.is_passed_by(instance.size())) {
        return MetricSource::first_points(instance.size());
    }
    std::vector<Index> sample = spread_points(
        instance.metric, witness_tuning.far_points.cap(instance.size()), data.context);
    const Clusters clusters = engines::clusters_of(start.assignment);
    for (const auto* cell : data.tree.parts(witness_tuning.largest_sample.cap(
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

Clusters improve_neighbourhood(const SearchData& whole, const engines::Neighbourhood& neighbourhood,
                               const Clusters& all, std::int64_t moves) {
    Clusters clusters;
    for (const Index label : neighbourhood.labels) {
        clusters.push_back(all[label]);
    }
    std::vector<Index> points;
    Found start;
    for (Index label = 0; label < size_of(clusters); ++label) {
        points.insert(points.end(), clusters[label].begin(), clusters[label].end());
        start.assignment.resize(points.size(), label);
    }
    const ClusteringInstance instance =
        engines::neighbourhood_instance(whole.instance, neighbourhood, points);
    start.cost = total_cost(whole.instance, clusters, whole.context);
    const SearchData data(instance, whole.context);
    const Found found =
        anneal_chain(data, start, first_witnesses(data, start), moves * size_of(clusters),
                     neighbourhood.random, [](const Found&) {});
    Clusters improved = engines::clusters_of(found.assignment);
    for (std::vector<Index>& members : improved) {
        std::ranges::transform(members, members.begin(),
                               [&](Index point) { return points[point]; });
    }
    return improved;
}

Found improve_neighbourhoods(const SearchData& data, const Found& start, std::int64_t moves,
                             Random& random) {
    Clusters clusters = engines::clusters_of(start.assignment);
    std::erase(clusters, std::vector<Index>{});
    std::vector<Index> places(clusters.size());
    std::ranges::transform(clusters, places.begin(),
                           [](const auto& members) { return members.front(); });
    const engines::NeighbourhoodSearch search{data.instance, data.tree, data.context,
                                              search_tuning.clusters_per_neighbourhood};
    const auto improve = [&](const engines::Neighbourhood& neighbourhood) {
        return improve_neighbourhood(data, neighbourhood, clusters, moves);
    };
    std::optional<Clusters> neighbourhoods = search.run(clusters, places, random, improve);
    if (!neighbourhoods) {
        return start;
    }
    std::erase(*neighbourhoods, std::vector<Index>{});
    Found improved = measured(data, *neighbourhoods);
    return improved.cost < infinity ? improved : start;
}

}  // namespace

LocalSearch::LocalSearch(const SearchData& data, Start start)
    : data_(data), best_(std::move(start.whole)), even_(std::move(start.spread)) {
    if (best_.cost == infinity || (data.instance.power > 1 && even_.cost < best_.cost)) {
        best_ = std::exchange(even_, {});
    }
}

void LocalSearch::adopt(Found found) {
    if (found.cost < even_.cost) {
        even_ = std::move(found);
    }
}

void LocalSearch::submit(const Found& found) const {
    if (found.cost < data_.context.best_cost()) {
        data_.context.submit({found.assignment});
    }
}

void LocalSearch::run_round(std::int64_t moves, Random random) {
    const ClusteringInstance& instance = data_.instance;
    const auto improved = [this](const Found& found) { submit(found); };
    if (!std::exchange(has_run_, true)) {
        even_ = even_clustering(data_, std::move(even_), improved);
    }
    if (instance.power <= 1 && !data_.context.should_stop()) {
        best_ = peeled(data_, best_, improved);
    }
    if (data_.context.should_stop()) {
        return;
    }
    std::vector<Found> starts{even_, best_};
    std::ranges::stable_sort(starts, {}, &Found::cost);
    // Above the power 1, a singleton is a cluster that a neighbourhood could use better.
    const auto size = [&](const Found& found) {
        const Clusters clusters = engines::clusters_of(found.assignment);
        return instance.power > 1 ? size_of(clusters) : wide_clusters(clusters);
    };
    if (search_tuning.most_clusters_at_once.is_passed_by(size(starts[0]))) {
        best_ = std::move(starts[0]);
        for (std::int64_t done = 0; done < moves && !data_.context.should_stop();
             done += 2 * search_tuning.moves_per_pass) {
            best_ = improve_neighbourhoods(data_, best_, search_tuning.moves_per_pass, random);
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
            starts[i] = anneal_chain(data_, starts[i], first_witnesses(data_, starts[i]), all_moves,
                                     Random(seed, i), improved);
        }
    };
    engines::for_each_index(2, run_chain,
                            all_moves * instance.size() > search_tuning.work_worth_a_thread);
    best_ = std::move(starts[starts[1].cost < starts[0].cost ? 1 : 0]);
}

}  // namespace circa::msd
