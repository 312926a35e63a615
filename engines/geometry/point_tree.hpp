#pragma once

#include <circa/metric.hpp>
#include <circa/random.hpp>

#include <tbb/concurrent_vector.h>

#include <functional>
#include <span>
#include <vector>

namespace circa::engines {

/// A binary tree of cells of nearby points, for any metric.
///
/// Cells are split along a feature: a coordinate, or else the distance from one of a few
/// landmarks. That only affects speed. Bounds come from the triangle inequality alone, and are
/// infinite where it is not known to hold.
class PointTree {
public:
    struct Cell {
        Index begin = 0;  ///< The cell holds order()[begin, end).
        Index end = 0;
        Index pivot = 0;  ///< A point near its middle.
        Index axis = 0;
        double split = 0;
        double width = 0;         ///< Of its widest feature.
        double reach = infinity;  ///< From the pivot to any member, with the triangle slack.
        const Cell* left = nullptr;
        const Cell* right = nullptr;

        Index size() const { return end - begin; }
        bool is_leaf() const { return left == nullptr; }

        /// Given a point's distance to the pivot, limits on its distance to any member.
        double nearest(double distance) const {
            return std::max(0.0, distance * (1 - margin) - reach);
        }
        double farthest(double distance) const { return (distance + reach) * (1 + margin); }
    };

    /// Once `should_stop` returns true, the remaining cells are halved blindly, with infinite
    /// reach.
    explicit PointTree(
        const Metric& metric, std::function<bool()> should_stop = [] { return false; });
    PointTree(const PointTree&) = delete;
    PointTree& operator=(const PointTree&) = delete;

    /// Whether the cells have finite reaches.
    bool has_bounds() const { return has_bounds_; }

    const Cell& root() const { return *root_; }
    std::span<const Index> order() const { return order_; }
    Index position(Index point) const { return position_[point]; }
    std::span<const Index> points(const Cell& cell) const {
        return order().subspan(cell.begin, cell.size());
    }

    /// Up to `count` cells of like width that together hold every point.
    std::vector<const Cell*> parts(Index count) const;

    /// A random point near `point`, at any scale up to about `range`.
    Index random_neighbour(Index point, double range, Random& random) const;

    static constexpr double margin = 10 * CIRCA_TRIANGLE_TOLERANCE;
    static constexpr Index leaf_size = 8;

private:
    void choose_features();
    const Cell* build(Index begin, Index end);
    const Cell* build_blindly(Index begin, Index end);
    void describe(Cell& cell) const;
    Index divide(Cell& cell);
    void swap_positions(Index a, Index b);
    Index nearest_in(const Cell& cell, const double* place) const;
    const double* features(Index position) const {
        return &features_[static_cast<std::size_t>(position) * dimension_];
    }

    static constexpr Index most_features = 32;

    Metric metric_;
    std::function<bool()> should_stop_;
    bool has_bounds_;
    Index dimension_ = 0;
    std::vector<double> features_;  ///< By position, so that a cell's are contiguous.
    std::vector<Index> order_;
    std::vector<Index> position_;
    tbb::concurrent_vector<Cell> cells_;
    const Cell* root_ = nullptr;
};

}  // namespace circa::engines
