/// The smallest ball around points in Euclidean space of any dimension.
#pragma once

#include <circa/metric.hpp>

#include <cmath>

namespace circa {

struct EnclosingBall {
    std::vector<double> center{};
    double radius = 0;             ///< It holds every point, and is the least to about nine digits.
    double least_radius = 0;       ///< No smaller ball holds them, but for rounding.
    std::vector<Index> support{};  ///< The points on its rim that decide it.
};

inline double squared_distance(std::span<const double> a, std::span<const double> b) {
    double sum = 0;
    for (std::size_t axis = 0; axis < a.size(); ++axis) {
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return sum;
}

namespace detail {

/// The centre is a weighted mean of a few points, and the weighted mean of their squared distances
/// from it is a lower bound. Weight moves from the nearest to the farthest until the two agree.
class BallCore {
public:
    static constexpr double tolerance = 1e-12;

    BallCore(const Coordinates& points, Index first)
        : center(points[first].begin(), points[first].end()),
          points_(points),
          members_{{first, 1, 0}} {}

    std::vector<double> center;

    void add(Index point) {
        constexpr int most_steps = 2000;  // Only points in nearly special position need more.
        std::erase_if(members_, [](const Member& member) { return member.weight == 0; });
        members_.push_back({point, 0, 0});
        for (int step = 0; step < most_steps && shift_weight(); ++step) {
        }
    }

    double bound() const {
        double sum = 0;
        for (const Member& member : members_) {
            sum += member.weight * squared_distance(center, points_[member.point]);
        }
        return sum;
    }

    std::vector<Index> support() const {
        std::vector<Index> points;
        for (const Member& member : members_) {
            if (member.weight > 0) {
                points.push_back(member.point);
            }
        }
        return points;
    }

private:
    struct Member {
        Index point;
        double weight;
        double square;
    };

    bool shift_weight() {
        for (Member& member : members_) {
            member.square = squared_distance(center, points_[member.point]);
        }
        Member& far = *std::ranges::max_element(members_, {}, &Member::square);
        Member& near = *std::ranges::min_element(members_, {}, [](const Member& member) {
            return member.weight > 0 ? member.square : infinity;
        });
        if (far.square - near.square <= tolerance * far.square) {
            return false;
        }
        const double moved = std::min(
            near.weight, (far.square - near.square) /
                             (2 * squared_distance(points_[far.point], points_[near.point])));
        far.weight += moved;
        near.weight -= moved;
        for (std::size_t axis = 0; axis < center.size(); ++axis) {
            center[axis] += moved * (points_[far.point][axis] - points_[near.point][axis]);
        }
        return true;
    }

    Coordinates points_;
    std::vector<Member> members_;
};

}  // namespace detail

/// For at least one member. It adds the farthest point to a small core, and solves that, until none
/// is outside (Bădoiu and Clarkson 2003).
inline EnclosingBall enclosing_ball(const Coordinates& points, std::span<const Index> members) {
    constexpr double enough = 1 + 1e-9;
    const int most_passes = 30 + 4 * points.dimension;
    detail::BallCore core(points, members[0]);
    for (int pass = 0;; ++pass) {
        std::pair<double, Index> farthest(0, members[0]);
        for (const Index point : members) {
            farthest = std::max(farthest, {squared_distance(core.center, points[point]), point});
        }
        if (farthest.first <= enough * core.bound() || pass == most_passes) {
            return {core.center, std::sqrt(farthest.first), std::sqrt(core.bound()),
                    core.support()};
        }
        core.add(farthest.second);
    }
}

}  // namespace circa
