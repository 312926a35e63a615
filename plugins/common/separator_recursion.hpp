#pragma once

#include "common/point_mask.hpp"

#include <circa/context.hpp>

#include <functional>
#include <map>

namespace circa::common {

/// Feasible multipliers of the cover program: no cluster costs less than its points' prizes less
/// `cluster`. So any set needs at least its prizes, less `cluster` for each cluster allowed.
struct CoverPrices {
    std::vector<double> points{};
    double cluster = 0;

    double bound(const PointMask& set, Index clusters) const {
        return set.sum(points) - clusters * cluster;
    }
};

/// The recursion of Gibson, Kanade, Krohn, Pirwani and Varadarajan (Behsaz 2012, Algorithms 2.1.1
/// and 2.4.1), for points in the plane: guess a separator in the middle third of the rectangle's
/// longer side and the few clusters that it cuts, and solve both sides.
///
/// A subproblem is the set of points still to cover and a number of clusters. That set stands for
/// the printed rectangle and the clusters that reach into it.
class SeparatorRecursion {
public:
    /// The clusters that can matter for a set: at least those whose cost less the prizes of their
    /// points in the set is below the limit.
    using Candidates = std::function<std::vector<Candidate>(const PointMask& set, double limit)>;

    struct Cover {
        double cost = 0;
        std::vector<PointMask> clusters{};
    };

    /// `most_cut`: some separator cuts no more clusters of an optimal cover.
    SeparatorRecursion(Coordinates points, Candidates candidates, CoverPrices prices,
                       Index most_cut, const Context& context);

    /// A cover of all points that costs less than `budget`, or nothing if none does. Once it has
    /// one, it prunes each branch whose bound times `factor` reaches that cost, so no cover is
    /// cheaper than the result divided by `factor`. Throws GiveUp.
    std::optional<Cover> cover_all(Index clusters, double budget, double factor);

private:
    struct Entry {
        double lower_bound = 0;
        std::optional<Cover> optimum{};
    };
    class Step;

    /// The optimal cover, if it costs less than `budget`.
    std::optional<Cover> optimum(const PointMask& set, Index clusters, double budget);
    double lower_bound(const PointMask& set, Index clusters) const;

    /// The points on the lower side of each separator that makes a difference.
    std::vector<PointMask> separators(const PointMask& set) const;

    Coordinates points_;
    Candidates candidates_;
    CoverPrices prices_;
    Index most_cut_;
    Context context_;
    std::map<std::pair<PointMask, Index>, Entry> table_;
};

}  // namespace circa::common
