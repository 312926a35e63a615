/// The exact diameter of a set of points, without visiting all pairs where the metric allows.
#pragma once

#include <circa/metric.hpp>

#include <cmath>
#include <deque>

namespace circa {

struct FarthestPair {
    double distance = 0;
    Index a = 0;
    Index b = 0;
};

namespace detail {

class DiameterSearch {
public:
    DiameterSearch(const Metric& metric, std::span<const Index> points)
        : metric_(metric), points_(points.begin(), points.end()), best_{0, points[0], points[0]} {}

    FarthestPair run() {
        if (!metric_.symmetric() || metric_.triangle_slack() == infinity ||
            points_.size() <= leaf_size) {
            for (std::size_t i = 0; i < points_.size() && points_.size() > 1; ++i) {
                measure(points_[i],
                        std::span(points_).first(metric_.symmetric() ? i : points_.size()));
            }
            return best_;
        }
        eliminate();
        if (points_.size() > 1 && best_.distance < infinity) {
            Group all = group_of(points_);
            compare(all, all);
        }
        return best_;
    }

private:
    static constexpr std::size_t leaf_size = 32;

    /// Points around the first of them. It is split when a comparison first needs that.
    struct Group {
        std::span<Index> points;
        Index pivot = 0;
        Index farthest = 0;
        double radius = 0;
        Group* left = nullptr;
        Group* right = nullptr;
    };

    /// Leaves the distances in `row_`, and returns the largest.
    FarthestPair measure(Index from, std::span<const Index> to) {
        row_.resize(to.size());
        metric_.distances(from, to, row_.data());
        FarthestPair farthest{0, from, from};
        for (std::size_t i = 0; i < to.size(); ++i) {
            if (!(row_[i] >= 0)) {
                throw Fault("the metric gives a distance that is negative or not a number");
            }
            farthest = row_[i] > farthest.distance ? FarthestPair{row_[i], from, to[i]} : farthest;
        }
        best_ = farthest.distance > best_.distance ? farthest : best_;
        return farthest;
    }

    /// Whether the ends of a path of that length, with `turns` corners, could beat the best pair.
    bool could_beat(double length, int turns) const {
        const double most =
            length * (1 + 4 * CIRCA_TRIANGLE_TOLERANCE) + turns * metric_.triangle_slack();
        return most > best_.distance && (!integral_ || most >= best_.distance + 1);
    }

    /// Bounds each point's eccentricity from sweeps, alternately from the rim and the middle, and
    /// drops those that cannot end a farther pair (Takes and Kosters 2011). On a graph every
    /// sweep is a search, and groups would need many more, so it goes on to the end.
    void eliminate() {
        std::vector<double> least(points_.size());
        std::vector<double> most(points_.size(), infinity);
        std::size_t next = 0;
        for (int sweep = 0; points_.size() > 1 && best_.distance < infinity &&
                            (sweep < 8 || metric_.computes_whole_rows());
             ++sweep) {
            const Index source = points_[next];
            const double reach = measure(source, points_).distance;
            std::size_t kept = 0;
            for (std::size_t i = 0; i < points_.size(); ++i) {
                most[kept] = std::min(most[i], row_[i] + reach);
                least[kept] = std::max({least[i], row_[i], reach - row_[i]});
                points_[kept] = points_[i];
                kept += points_[i] != source && could_beat(most[kept], 1) ? 1 : 0;
            }
            points_.resize(kept);
            next = sweep % 2 == 0
                       ? std::max_element(most.data(), most.data() + kept) - most.data()
                       : std::min_element(least.data(), least.data() + kept) - least.data();
        }
    }

    Group group_of(std::span<Index> points) {
        const FarthestPair rim = measure(points[0], points);
        return {points, points[0], rim.b, rim.distance};
    }

    /// Halves the group between two far points. Each half starts with a point near its middle.
    void split(Group& group) {
        const Index other = measure(group.farthest, group.points).b;
        const std::vector<double> first = row_;
        measure(other, group.points);
        struct Placed {
            double along;
            double across;
            Index point;
        };
        std::vector<Placed> placed(group.points.size());
        for (std::size_t i = 0; i < placed.size(); ++i) {
            placed[i] = {first[i] - row_[i], first[i] + row_[i], group.points[i]};
        }
        const std::size_t half = placed.size() / 2;
        std::ranges::nth_element(placed, placed.begin() + static_cast<std::ptrdiff_t>(half), {},
                                 &Placed::along);
        for (const std::span<Placed> side :
             {std::span(placed).first(half), std::span(placed).subspan(half)}) {
            const auto [low, high] = std::ranges::minmax(side, {}, &Placed::along);
            const double middle = (low.along + high.along) / 2;
            std::swap(side[0], *std::ranges::min_element(side, {}, [&](const Placed& p) {
                          return std::abs(p.along - middle) + p.across;
                      }));
        }
        std::ranges::transform(placed, group.points.begin(), &Placed::point);
        group.left = &groups_.emplace_back(group_of(group.points.first(half)));
        group.right = &groups_.emplace_back(group_of(group.points.subspan(half)));
    }

    /// The points that stand for the group: one, if all are repeats of it.
    std::span<const Index> distinct(const Group& group) const {
        const bool repeats = group.radius == 0 && metric_.triangle_slack() == 0;
        return repeats ? std::span(&group.pivot, 1) : std::span<const Index>(group.points);
    }

    void compare(Group& a, Group& b) {
        if (!could_beat(a.radius + metric_(a.pivot, b.pivot) + b.radius, 2)) {
            return;
        }
        const bool a_splits = distinct(a).size() > leaf_size;
        const bool b_splits = distinct(b).size() > leaf_size;
        if (!a_splits && !b_splits) {
            std::ranges::for_each(distinct(a), [&](Index point) { measure(point, distinct(b)); });
            return;
        }
        Group& wider = a_splits && (!b_splits || a.radius >= b.radius) ? a : b;
        Group& other = &wider == &a ? b : a;
        if (wider.left == nullptr) {
            split(wider);
        }
        if (&a == &b) {
            compare(*a.left, *a.right);
            compare(*a.left, *a.left);
            compare(*a.right, *a.right);
        } else {
            compare(*wider.left, other);
            compare(*wider.right, other);
        }
    }

    const Metric& metric_;
    bool integral_ = metric_.integral();
    std::vector<Index> points_;
    FarthestPair best_;
    std::vector<double> row_;
    std::deque<Group> groups_;
};

}  // namespace detail

/// A pair of the points, of which there is at least one, at the largest distance in either
/// direction. It is about linear in low dimensions, and quadratic without the triangle inequality.
inline FarthestPair farthest_pair(const Metric& metric, std::span<const Index> points) {
    return detail::DiameterSearch(metric, points).run();
}

}  // namespace circa
