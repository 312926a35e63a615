#include "msr/heuristics/recenter.hpp"

namespace circa::msr {
namespace {

using Cell = common::PointTree::Cell;

/// Branch and bound over the tree: the radius changes no faster than the centre moves.
class CenterSearch {
public:
    CenterSearch(const Landscape& landscape, const Targets& points, Index spared, Ball known)
        : landscape_(landscape),
          points_(points),
          spared_(spared),
          best_(known),
          distances_(points.size()) {}

    Ball run() {
        visit(landscape_.tree.root());
        return best_;
    }

private:
    /// Tries the centre, and says whether one within `reach` of it could beat the best.
    bool try_center(Index center, double reach) {
        points_.distances(center, distances_.data());
        const auto beyond = [&](double radius) {
            return std::ranges::count_if(distances_,
                                         [&](double distance) { return distance >= radius; });
        };
        if (beyond(best_.radius) <= spared_) {
            std::ranges::nth_element(distances_, distances_.begin() + spared_, std::greater());
            best_ = {center, distances_[spared_]};
        }
        return reach > 0 && beyond(best_.radius + reach) <= spared_;
    }

    void visit(const Cell& cell) {
        if (landscape_.tree.has_bounds() && !try_center(cell.pivot, cell.reach)) {
            return;
        }
        if (cell.is_leaf()) {
            std::ranges::for_each(landscape_.tree.points(cell),
                                  [&](Index center) { try_center(center, 0); });
        } else if ((cell.size() < 256 && landscape_.tree.has_bounds()) ||
                   !landscape_.context.should_stop()) {
            visit(*cell.left);
            visit(*cell.right);
        }
    }

    const Landscape& landscape_;
    const Targets& points_;
    Index spared_;
    Ball best_;
    std::vector<double> distances_;
};

}  // namespace

Ball smallest_ball(const Landscape& landscape, const Targets& points, Index spared, Ball known) {
    if (points.size() <= spared) {
        return {known.center, 0};
    }
    return CenterSearch(landscape, points, spared, known).run();
}

void recenter(WitnessCover& cover, const Landscape& landscape, Random& random) {
    const ClusteringInstance& instance = landscape.instance;
    const Index spared = instance.opening_cost == 0
                             ? instance.outliers + instance.k - cover.ball_count()
                             : std::max(instance.outliers, cover.uncovered_count());
    // From the back, since a replaced ball moves there.
    for (Index i = cover.ball_count() - 1; i >= 0 && !landscape.context.should_stop(); --i) {
        const Ball old = cover.ball(i);
        const Ball smaller =
            smallest_ball(landscape, Targets(instance.metric, cover.left_to(i)), spared, old);
        if (smaller.radius < old.radius) {
            cover.remove(i);
            cover.add(smaller);
        }
    }
    cover.repair(random);
    cover.commit();
}

}  // namespace circa::msr
