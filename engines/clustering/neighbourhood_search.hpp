/// Improves a clustering with so many clusters that a move over all of them would be slow. A
/// neighbourhood is a group of neighbouring clusters, which is solved as a small instance of its
/// own.
#pragma once

#include "clustering/clusters.hpp"
#include "geometry/point_tree.hpp"
#include "geometry/subset_metric.hpp"
#include "search/parallel.hpp"

#include <circa/clustering_instance.hpp>
#include <circa/context.hpp>
#include <circa/random.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace circa::engines {

struct Neighbourhood {
    std::span<const Index> labels;  ///< Of its clusters.
    Index most_clusters;            ///< Those, and its share of the clusters that are unused.
    Random random;
};

/// The instance on these points alone, none of which may become an outlier.
inline ClusteringInstance neighbourhood_instance(ClusteringInstance whole,
                                                 const Neighbourhood& neighbourhood,
                                                 const std::vector<Index>& points) {
    whole.metric = subset_metric(whole.metric, points);
    whole.k = std::min(neighbourhood.most_clusters, size_of(points));
    whole.outliers = 0;
    whole.ids = nullptr;
    return whole;
}

struct NeighbourhoodSearch {
    const ClusteringInstance& instance;
    const PointTree& tree;
    const Context& context;
    Index clusters_per_neighbourhood = 0;

    /// Who gets the unused clusters that do not share out evenly: the first neighbourhoods, which
    /// are compact, or the last, which are made of what the others left.
    bool favours_first_neighbourhoods = false;

    /// Draws neighbourhoods by `places`, a point of each cluster, and in parallel replaces the
    /// clusters of each by improve(neighbourhood). After a stop, neighbourhoods keep what they had.
    /// Returns all clusters, or nothing if there was no neighbourhood.
    template <class Cluster, class Improve>
    std::optional<std::vector<Cluster>> run(const std::vector<Cluster>& clusters,
                                            std::span<const Index> places, Random& random,
                                            const Improve& improve) const {
        constexpr Index most_spare_per_cluster =
            2;  // So that a neighbourhood stays a small instance.
        const auto groups = nearby_groups(instance.metric, tree, places, clusters_per_neighbourhood,
                                          random, context);
        if (groups.empty()) {
            return std::nullopt;
        }
        const Index count = size_of(groups);
        const Index spare = std::clamp(instance.k - size_of(clusters), 0,
                                       most_spare_per_cluster * size_of(clusters));
        const std::uint64_t seed = random.bits();
        std::vector<std::vector<Cluster>> improved(count);
        for_each_index(count, [&](Index i) {
            if (context.should_stop()) {
                for (const Index label : groups[i]) {
                    improved[i].push_back(clusters[label]);
                }
                return;
            }
            const Index share =
                (spare + (favours_first_neighbourhoods ? count - 1 - i : i)) / count;
            improved[i] =
                improve(Neighbourhood{groups[i], size_of(groups[i]) + share, Random(seed, i)});
        });
        std::vector<Cluster> all;
        for (const std::vector<Cluster>& part : improved) {
            all.insert(all.end(), part.begin(), part.end());
        }
        return all;
    }
};

}  // namespace circa::engines
