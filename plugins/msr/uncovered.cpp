#include "msr/uncovered.hpp"

#include "geometry/searched_rows.hpp"
#include "geometry/sources.hpp"
#include "search/parallel.hpp"

namespace circa::msr {
namespace {

using Cell = engines::PointTree::Cell;

/// A point's depth is how much all radii must grow before it is covered. It changes no faster
/// than the point moves, which bounds it over a cell.
struct DeepPoint {
    double depth;
    Index point;

    auto operator<=>(const DeepPoint&) const = default;
};

/// The balls that matter within some cell.
struct BallsInReach {
    BallsInReach(const Metric& metric, WeightedBalls given)
        : cover(std::move(given)), centers(metric, centers_of(cover.balls)) {}

    WeightedBalls cover;
    engines::Sources centers;
};

/// Finds the deepest few points of one cell.
class DepthSearch {
public:
    DepthSearch(const SearchData& data, double needed, const std::unordered_set<Index>& known)
        : data_(data), tree_(data.tree), needed_(needed), known_(known) {}

    std::vector<DeepPoint> deepest(const Cell& cell, const BallsInReach& balls, Index count) {
        count_ = count;
        visit(cell, balls);
        return std::move(found_);
    }

private:
    double depth_to_beat() const { return size_of(found_) < count_ ? 0 : found_.back().depth; }

    void measure(Index point, const BallsInReach& balls) {
        cover_ = &balls.cover;
        distances_.resize(cover_->balls.size());
        balls.centers.distances_to(point, distances_.data());
    }

    /// Whether the measured point, or all within `reach` of it, are no deeper than `depth`.
    bool covered_within(double depth, double reach) const {
        const double stretch = reach > 0 ? 1 + engines::PointTree::margin : 1;
        double weight = 0;
        for (std::size_t ball = 0; ball < distances_.size(); ++ball) {
            const bool holds =
                (distances_[ball] + reach) * stretch <= cover_->balls[ball].radius + depth;
            weight += holds ? cover_->weights[ball] : 0;
        }
        return weight >= needed_;
    }

    double measured_depth() {
        gaps_.clear();
        for (std::size_t ball = 0; ball < distances_.size(); ++ball) {
            gaps_.emplace_back(distances_[ball] - cover_->balls[ball].radius,
                               cover_->weights[ball]);
        }
        std::ranges::make_heap(gaps_, std::greater());
        for (double weight = 0; !gaps_.empty(); gaps_.pop_back()) {
            weight += gaps_.front().second;
            if (weight >= needed_) {
                return gaps_.front().first;
            }
            std::ranges::pop_heap(gaps_, std::greater());
        }
        return infinity;
    }

    void consider(Index point) {
        if (covered_within(depth_to_beat(), 0) || known_.contains(point) ||
            std::ranges::count(found_, point, &DeepPoint::point) > 0) {
            return;
        }
        const DeepPoint deep{measured_depth(), point};
        found_.insert(std::ranges::upper_bound(found_, deep, std::greater()), deep);
        found_.resize(std::min(size_of(found_), count_), deep);
    }

    /// With the pivot measured: no member is deeper than it by more than the reach, so a ball that
    /// falls short of every member by more than that never decides a depth.
    BallsInReach narrowed(const Cell& cell) {
        const double deepest = std::max(0.0, measured_depth()) + cell.reach;
        WeightedBalls near;
        for (std::size_t ball = 0; ball < distances_.size(); ++ball) {
            if (cell.nearest(distances_[ball]) <=
                (cover_->balls[ball].radius + deepest) * (1 + engines::PointTree::margin)) {
                near.balls.push_back(cover_->balls[ball]);
                near.weights.push_back(cover_->weights[ball]);
            }
        }
        return {data_.instance.metric, std::move(near)};
    }

    void visit(const Cell& cell, const BallsInReach& balls) {
        if (depth_to_beat() == infinity ||
            ((cell.size() >= 64 || distances_.empty()) && data_.context.should_stop())) {
            return;
        }
        if (tree_.has_bounds()) {
            measure(cell.pivot, balls);
            consider(cell.pivot);
            if (covered_within(depth_to_beat(), cell.reach)) {
                return;
            }
        }
        if (tree_.has_bounds() && !cell.is_leaf()) {
            const bool crowded =
                distances_.size() > 256 && !data_.instance.metric.computes_whole_rows();
            const std::optional<BallsInReach> fewer =
                crowded ? std::optional(narrowed(cell)) : std::nullopt;
            visit(*cell.left, fewer ? *fewer : balls);
            visit(*cell.right, fewer ? *fewer : balls);
            return;
        }
        // Without bounds a cell is not halved. Its points may each cost a search of a graph.
        for (const Index point : tree_.points(cell)) {
            if (!tree_.has_bounds() && ++scanned_ % points_per_question == 0 &&
                data_.context.should_stop()) {
                return;
            }
            measure(point, balls);
            consider(point);
        }
    }

    const SearchData& data_;
    const engines::PointTree& tree_;
    double needed_;
    const std::unordered_set<Index>& known_;
    static constexpr Index points_per_question = 16;
    Index scanned_ = 0;
    Index count_ = 1;
    const WeightedBalls* cover_ = nullptr;         ///< Those that `distances_` is for.
    std::vector<double> distances_;                ///< From each centre to the measured point.
    std::vector<std::pair<double, double>> gaps_;  ///< Scratch: each ball's shortfall and weight.
    std::vector<DeepPoint> found_;                 ///< Deepest first.
};

}  // namespace

std::vector<Index> find_uncovered(const SearchData& data, const WeightedBalls& cover, double needed,
                                  const std::unordered_set<Index>& known, Index wanted) {
    constexpr Index most_parts = 256;
    const auto rows =
        engines::searched_rows(data.instance.metric, centers_of(cover.balls), data.context);
    if (!rows) {
        return {};
    }
    const BallsInReach balls(data.instance.metric, cover);
    const std::vector<const Cell*> parts = data.tree.parts(std::min(2 * wanted, most_parts));
    std::vector<std::vector<DeepPoint>> found(parts.size());
    const auto search = [&](Index count) {
        const auto search_part = [&](Index part) {
            if (count == 1 || !found[part].empty()) {
                found[part] = DepthSearch(data, needed, known).deepest(*parts[part], balls, count);
            }
        };
        engines::for_each_index(size_of(parts), search_part, data.instance.size() > 2000);
    };
    search(1);
    // Where the trouble lies in a few parts, each of them gives several points.
    const auto troubled = static_cast<Index>(
        std::ranges::count_if(found, [](const auto& some) { return !some.empty(); }));
    if (troubled > 0 && wanted / troubled > 2) {
        search(wanted / troubled / 2 + 1);
    }
    std::vector<DeepPoint> all;
    for (const auto& some : found) {
        all.insert(all.end(), some.begin(), some.end());
    }
    std::ranges::sort(all, std::greater());
    std::vector<Index> points(std::min(size_of(all), wanted));
    std::transform(all.begin(), all.begin() + size_of(points), points.begin(),
                   [](const DeepPoint& deep) { return deep.point; });
    return points;
}

}  // namespace circa::msr
