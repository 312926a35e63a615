#pragma once

#include "msd/witnesses.hpp"

#include <circa/random.hpp>

namespace circa::msd {

/// A clustering of the witnesses, which is ruined and rebuilt. It is cheap to copy, and that is how
/// a move is undone.
class WitnessPartition {
public:
    /// `labels` covers the first witnesses; the others are placed greedily.
    WitnessPartition(const ClusteringInstance& instance, const Witnesses& witnesses,
                     std::span<const Index> labels);

    /// Infinite if some witness found no place.
    double cost() const;
    Index cluster_count() const;
    std::span<const Index> labels() const { return labels_; }

    /// Takes some witnesses out, mostly those that set a diameter, and places them again.
    void ruin_and_rebuild(Random& random);

    /// Whether each cluster's size and weight agree with a recount over all pairs.
    bool is_consistent() const;

private:
    struct Cluster {
        Index size = 0;
        double weight = 0;  ///< Of its heaviest pair.
        Index end = 0;      ///< A witness of that pair.
        bool stale = false;
    };

    void take_out(Index witness);
    void take_out_around(Index center, Index count);
    Index random_cluster(Random& random, bool by_weight) const;
    std::pair<double, Index> farthest_mate(Index witness) const;
    void remeasure(Index label);
    void insert(Index witness, Index label, double reach);
    std::vector<double> loose_reaches(std::size_t width) const;
    void rebuild(Index new_clusters);
    Index empty_cluster();

    const ClusteringInstance* instance_;
    const Witnesses* witnesses_;
    std::vector<Index> labels_;
    std::vector<double> reaches_;  ///< At least each witness's heaviest pair in its own cluster.
    std::vector<Cluster> clusters_;
    std::vector<Index> loose_;
    bool complete_ = true;
};

}  // namespace circa::msd
