/// The exact diameter of a set of points, without visiting all pairs where the metric allows.
#pragma once

#include <circa/coarse_points.hpp>
#include <circa/metric.hpp>

#include <cmath>
#include <deque>
#include <functional>

namespace circa {

struct FarthestPair {
    double distance = 0;
    Index a = 0;
    Index b = 0;
};

namespace detail {

class DiameterSearch {
public:
    DiameterSearch(const Metric& metric, std::span<const Index> points,
                   std::function<bool()> should_stop)
        : metric_(metric),
          should_stop_(std::move(should_stop)),
          points_(points.begin(), points.end()),
          best_{0, points[0], points[0]} {}

    /// Of no use if it was stopped.
    FarthestPair run() {
        if (!metric_.symmetric() || metric_.triangle_slack() == infinity ||
            points_.size() <= leaf_size_) {
            for (std::size_t i = 0; i < points_.size() && points_.size() > 1 && goes_on(); ++i) {
                measure(points_[i],
                        std::span(points_).first(metric_.symmetric() ? i : points_.size()));
            }
            return best_;
        }
        eliminate();
        if (points_.size() > 1 && best_.distance < infinity && goes_on()) {
            prepare_for_many_dimensions();
            Group all = group_of(points_);
            compare(all, all);
        }
        return best_;
    }

    bool stopped() const { return stopped_; }

private:
    /// From about this many dimensions on, small groups are no narrower than large ones. Leaves are
    /// then large, and laid out for speed.
    static constexpr Index many_dimensions = 8;
    static constexpr std::size_t large_leaf_size = 512;

    /// Points around the first of them. It is split when a comparison first needs that.
    struct Group {
        std::span<Index> points;
        Index pivot = 0;
        Index farthest = 0;
        double radius = 0;
        Group* left = nullptr;
        Group* right = nullptr;
        CoarsePoints::Block coarse{};  ///< This or the next is for a large leaf, once it is used.
        Targets targets{};
    };

    bool goes_on() {
        stopped_ = stopped_ || (should_stop_ && should_stop_());
        return !stopped_;
    }

    void prepare_for_many_dimensions() {
        const std::optional<Coordinates> given = metric_.coordinates();
        if (given && given->dimension >= many_dimensions) {
            leaf_size_ = large_leaf_size;
            if (given->geometry == Geometry::euclidean) {
                coarse_.emplace(*given, points_);
            }
        }
    }

    /// Leaves the distances in `row_`, and returns the largest.
    FarthestPair measure(Index from, std::span<const Index> to) {
        row_.resize(to.size());
        metric_.distances(from, to, row_.data());
        return note_row(from, to);
    }

    FarthestPair note_row(Index from, std::span<const Index> to) {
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
                            (sweep < 8 || metric_.computes_whole_rows()) && goes_on();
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

    void compare_coarsely(const CoarsePoints& grid, Group& a, Group& b) {
        for (Group* leaf : {&a, &b}) {
            if (leaf->coarse.rows.empty()) {
                leaf->coarse = grid.block(distinct(*leaf));
            }
        }
        std::vector<Index> to;
        grid.far_pairs(a.coarse, b.coarse, best_.distance,
                       [&](std::size_t row, const std::vector<std::size_t>& partners) {
                           to.resize(partners.size());
                           std::ranges::transform(partners, to.begin(),
                                                  [&](std::size_t i) { return distinct(b)[i]; });
                           measure(distinct(a)[row], to);
                       });
    }

    void compare_leaves(Group& a, Group& b) {
        const std::span<const Index> to = distinct(b);
        if (coarse_) {
            compare_coarsely(*coarse_, a, b);
        } else if (leaf_size_ == large_leaf_size) {
            if (b.targets.size() == 0) {
                b.targets = Targets(metric_, {to.begin(), to.end()});
            }
            row_.resize(to.size());
            for (const Index point : distinct(a)) {
                if (could_beat(metric_(point, b.pivot) + b.radius, 1)) {
                    b.targets.distances(point, row_.data());
                    note_row(point, to);
                }
            }
        } else {
            std::ranges::for_each(distinct(a), [&](Index point) { measure(point, to); });
        }
    }

    void compare(Group& a, Group& b) {
        if (!could_beat(a.radius + metric_(a.pivot, b.pivot) + b.radius, 2) || !goes_on()) {
            return;
        }
        const bool a_splits = distinct(a).size() > leaf_size_;
        const bool b_splits = distinct(b).size() > leaf_size_;
        if (!a_splits && !b_splits) {
            compare_leaves(a, b);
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
    std::function<bool()> should_stop_;
    bool stopped_ = false;
    bool integral_ = metric_.integral();
    std::size_t leaf_size_ = 32;
    std::optional<CoarsePoints> coarse_;
    std::vector<Index> points_;
    FarthestPair best_;
    std::vector<double> row_;
    std::deque<Group> groups_;
};

}  // namespace detail

/// A pair of the points, of which there is at least one, at the largest distance in either
/// direction. It is about linear in low dimensions, and up to quadratic in high ones or without
/// the triangle inequality.
inline FarthestPair farthest_pair(const Metric& metric, std::span<const Index> points) {
    return detail::DiameterSearch(metric, points, {}).run();
}

/// The same, or nothing once `should_stop` returns true. It is asked often.
inline std::optional<FarthestPair> farthest_pair(const Metric& metric,
                                                 std::span<const Index> points,
                                                 std::function<bool()> should_stop) {
    detail::DiameterSearch search(metric, points, std::move(should_stop));
    const FarthestPair pair = search.run();
    return search.stopped() ? std::nullopt : std::optional(pair);
}

}  // namespace circa
