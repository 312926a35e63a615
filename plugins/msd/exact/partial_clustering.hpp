#pragma once

#include "msd/exact/projections.hpp"
#include "msd/witnesses.hpp"

namespace circa::msd {

/// Puts a witness in a cluster, in the next new one, or among the outliers.
struct Placement {
    Index witness = 0;
    Index label = 0;
};

/// Some witnesses in clusters, as a stack of placements, with every witness's heaviest pair into
/// each cluster.
class PartialClustering {
public:
    PartialClustering(const ClusteringInstance& instance, const Witnesses& witnesses,
                      const Projections& projections)
        : instance_(instance), witnesses_(witnesses), projections_(projections) {}

    void push(Placement placement);
    void pop();

    /// Takes in the witnesses that were added since the last call. Returns whether there were any.
    bool catch_up();

    std::span<const Placement> placements() const { return placements_; }
    Index witness_count() const { return size_of(labels_); }
    Index cluster_count() const { return size_of(tops_); }
    Index outliers_left() const { return instance_.outliers - outliers_; }
    double cost() const { return placements_.empty() ? 0 : levels_[placements_.size() - 1].total; }

    /// Whether the projections show that every completion costs at least `limit`.
    bool projects_beyond(double limit);

    /// What the placement adds to the cost.
    double rise(Placement placement) const;

    /// The open cluster whose weight is farthest above the witness's reach.
    Index roomiest(Index witness) const;

    /// For each witness the least rise over the open clusters, which is at most 0 if it fits or is
    /// placed.
    void least_rises(std::vector<double>& rises) const;

    /// The label of each witness, or `unplaced`.
    std::span<const Index> labels() const { return labels_; }
    static constexpr Index unplaced = -2;

private:
    /// One cluster just after one placement.
    struct Level {
        std::vector<double> reach;
        double weight = 0;
        double total = 0;
        Projections::Spans spans{};
        Index below = -1;  ///< The same cluster's level before.
    };

    double recounted_cost() const;
    void fill(std::size_t depth, Index first);

    const ClusteringInstance& instance_;
    const Witnesses& witnesses_;
    const Projections& projections_;
    std::vector<Projections::Span> spans_;  ///< Scratch.
    std::vector<Placement> placements_;
    std::vector<Level> levels_;  ///< Kept beyond the stack's top, to reuse their memory.
    std::vector<Index> tops_;    ///< Each cluster's latest level.
    std::vector<Index> labels_;
    Index outliers_ = 0;
};

}  // namespace circa::msd
