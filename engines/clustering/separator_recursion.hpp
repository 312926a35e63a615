#pragma once

#include "geometry/domain.hpp"
#include "geometry/point_mask.hpp"

#include <circa/context.hpp>

#include <functional>
#include <map>

namespace circa::engines {

/// Feasible multipliers of the cover program: no cluster costs less than its points' prizes less
/// `cluster`. So any set needs at least its prizes, less `cluster` for each cluster allowed.
struct CoverPrices {
    std::vector<double> points{};
    double cluster = 0;

    double bound(const PointMask& set, Index clusters) const {
        return set.sum(points) - clusters * cluster;
    }
};

/// Disjoint parts of a set. What they leave is one more.
using Separator = std::vector<PointMask>;

/// The ways to split a set. None if all its points lie in one place.
using Separators = std::function<std::vector<Separator>(const PointMask& set)>;

/// Every line that cuts the middle third of the longer side of the set's balanced rectangle.
Separators plane_separators(const Coordinates& points);

/// The recursion of Gibson, Kanade, Krohn, Pirwani and Varadarajan (Behsaz 2012, section 2.1.2 and
/// Algorithms 2.1.1 and 2.4.1): guess a separator and the clusters that it cuts, and solve each
/// part.
///
/// A subproblem is the set of points still to cover and a number of clusters. That set stands for
/// the printed rectangle and the clusters that reach into it.
class SeparatorRecursion {
public:
    /// The clusters that can matter for a set: at least those whose cost less the prizes of their
    /// points in the set is below the limit. One may be priced below its cost: the recursion's
    /// optimum is then a lower bound.
    using Candidates = std::function<std::vector<Candidate>(const PointMask& set, double limit)>;

    struct Cover {
        double cost = 0;
        std::vector<PointMask> clusters{};
    };

    /// `most_cut`: some separator cuts no more clusters of an optimal cover.
    SeparatorRecursion(Separators separators, Candidates candidates, CoverPrices prices,
                       Index most_cut, const Context& context);

    /// Looks for a cover of all points that costs less than `enough`, and states the bounds that it
    /// proves on the way, from `bound` up. Once it has one, it prunes each branch whose bound times
    /// `factor` reaches its cost. Throws GiveUp.
    std::optional<Cover> improve(const ClusteringInstance& instance, double bound, double factor,
                                 double enough);

private:
    struct Entry {
        double lower_bound = 0;
        std::optional<Cover> optimum{};
    };
    class Step;

    /// The optimal cover, if it costs less than `budget`.
    std::optional<Cover> optimum(const PointMask& set, Index clusters, double budget);
    double lower_bound(const PointMask& set, Index clusters) const;

    Separators separators_;
    Candidates candidates_;
    CoverPrices prices_;
    Index most_cut_;
    Context context_;
    std::map<std::pair<PointMask, Index>, Entry> table_;
};

}  // namespace circa::engines
