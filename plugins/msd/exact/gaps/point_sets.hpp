#pragma once

#include "clustering/line.hpp"
#include "msd/search_data.hpp"

#include <functional>

namespace circa::msd {

/// The positions from `begin` up to `end` in the point tree's order.
struct Run {
    Index begin = 0;
    Index end = 0;

    bool operator==(const Run&) const = default;
};

/// A set of points, as rising runs that do not touch. Each set has one such form, and an area
/// needs few runs however many points it holds.
using Runs = std::vector<Run>;

Index point_count(std::span<const Run> runs);

using engines::Gap;

struct WidestGaps {
    std::vector<Gap> gaps{};  ///< By falling width, then by place.
    double narrower = 0;      ///< No other gap is wider than this.
};

/// Measures sets of points. Where the tree has bounds, it skips the cells that cannot matter.
class SetGeometry {
public:
    /// `charge` hears of all work, in about nanoseconds, and may throw.
    SetGeometry(const SearchData& data, std::function<void(double)> charge);

    std::vector<Index> members(std::span<const Run> set) const;
    FarthestPair diameter(const Runs& set);

    /// Up to `count` gaps in the distances from `ends.a`. A longer list starts with a shorter one.
    WidestGaps widest_gaps(const Runs& set, const FarthestPair& ends, Index count);

    /// The points on the near side of the gap, and those on its far side.
    std::array<Runs, 2> split(const Runs& set, Index origin, const Gap& gap);

private:
    struct Part;

    Part whole(const Runs& set) const;
    bool is_batch(const Part& part) const;
    double distance(Index from, Index to);
    /// Leaves the part's points in `points_`, and their distances in `row_`.
    void measure(Index from, const Part& part);
    void compare(const Part& a, const Part& b, double apart, FarthestPair& best);
    void compare_batches(const Part& a, const Part& b, FarthestPair& best);
    WidestGaps wide_gaps(const Runs& set, const FarthestPair& ends, Index bucket_count);
    WidestGaps all_gaps(const Runs& set, Index origin);

    /// Calls `on_batch` for the parts that remain, in the tree's order. `settles` gets a larger
    /// part and limits on its distances from `origin`, and returns whether it has dealt with it.
    template <class Settles, class OnBatch>
    void descend(const Part& part, Index origin, const Settles& settles, const OnBatch& on_batch);

    const Metric& metric_;
    const engines::PointTree& tree_;
    std::function<void(double)> charge_;
    bool uses_cells_;
    double work_per_distance_;
    std::vector<Index> points_;
    std::vector<double> row_;
};

}  // namespace circa::msd
