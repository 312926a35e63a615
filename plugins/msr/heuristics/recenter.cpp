#include "msr/heuristics/recenter.hpp"

namespace circa::msr {
namespace {

using Cell = engines::PointTree::Cell;

/// Branch and bound over the tree: the radius changes no faster than the centre moves.
class CenterSearch {
public:
    CenterSearch(const SearchData& data, const Targets& points, Index spared, Ball known)
        : data_(data), points_(points), spared_(spared), best_(known), distances_(points.size()) {}

    Ball run() {
        visit(data_.tree.root());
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
        if (data_.tree.has_bounds() && !try_center(cell.pivot, cell.reach)) {
            return;
        }
        if (cell.is_leaf()) {
            std::ranges::for_each(data_.tree.points(cell),
                                  [&](Index center) { try_center(center, 0); });
        } else if ((cell.size() < 256 && data_.tree.has_bounds()) || !data_.context.should_stop()) {
            visit(*cell.left);
            visit(*cell.right);
        }
    }

    const SearchData& data_;
    const Targets& points_;
    Index spared_;
    Ball best_;
    std::vector<double> distances_;
};

}  // namespace

Ball smallest_ball(const SearchData& data, const Targets& points, Index spared, Ball known) {
    if (points.size() <= spared) {
        return {known.center, 0};
    }
    return CenterSearch(data, points, spared, known).run();
}

void recenter(WitnessCover& cover, const SearchData& data, Random& random) {
    const ClusteringInstance& instance = data.instance;
    const Index spared = instance.opening_cost == 0
                             ? instance.outliers + instance.k - cover.ball_count()
                             : std::max(instance.outliers, cover.uncovered_count());
    // From the back, since a replaced ball moves there.
    for (Index i = cover.ball_count() - 1; i >= 0 && !data.context.should_stop(); --i) {
        const Ball old = cover.ball(i);
        const Ball smaller =
            smallest_ball(data, Targets(instance.metric, cover.left_to(i)), spared, old);
        if (smaller.radius < old.radius) {
            cover.remove(i);
            cover.add(smaller);
        }
    }
    cover.repair(random);
    cover.commit();
}

}  // namespace circa::msr
