#pragma once

#include "msd/exact/gaps/set_table.hpp"

namespace circa::msd {

/// Solves the plain sum of diameters in a metric by splitting at gaps.
///
/// Lay a set's points on a line by their distances from one end of its diameter. A cluster spans
/// no more of the line than its own diameter, so a clustering that beats one cluster leaves a gap
/// that no cluster crosses. The search tries each such gap with each division of k, and solves both
/// sides in the same way. It remembers every set, so a later run goes on where one stopped.
class GapSearch {
public:
    static bool applies_to(const ClusteringInstance& instance);

    explicit GapSearch(const SearchData& data);

    /// Searches on all threads for about that much work, and submits what it finds.
    void run(double work);

    /// No clustering costs less.
    double bound() const;

    /// Whether it has its optimum. That is the instance's too, unless the distances are rounded or
    /// the outliers cannot stand in for its smallest clusters.
    bool is_solved() const;

    Index k() const { return k_; }
    bool can_go_on() const { return !is_solved() && !table_.is_full(); }

private:
    double limit() const;
    void submit_best();

    const SearchData& data_;
    /// An outlier counts as a cluster, which can only lower the cost.
    Index k_;
    SetTable table_;
    KnownSet& all_;
    double target_ = 0;
    int targets_tried_ = 0;
    double submitted_cost_ = infinity;
};

}  // namespace circa::msd
