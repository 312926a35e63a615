#include "msr/partition.hpp"

#include "msr/point_batch.hpp"
#include "search/parallel.hpp"

#include <circa/metric_source.hpp>

#include <atomic>

namespace circa::msr {
namespace {

using Cell = engines::PointTree::Cell;

/// Hands each cell only the balls that can reach into it.
class Labeller {
public:
    Labeller(const engines::PointTree& tree, const Metric& metric, const Balls& balls,
             std::vector<Index>& labels, const std::function<bool()>& give_up)
        : tree_(tree), metric_(metric), balls_(balls), labels_(labels), give_up_(give_up) {}

    bool gave_up() const { return gave_up_; }

    void label(const Cell& cell, std::vector<Index> candidates) {
        constexpr Index batch_size = 512;
        if (!goes_on()) {
            return;
        }
        if (!tree_.has_bounds() || cell.size() <= batch_size) {
            label_points(tree_.points(cell), candidates);
            return;
        }
        std::erase_if(candidates, [&](Index ball) {
            return cell.nearest(metric_(balls_[ball].center, cell.pivot)) > balls_[ball].radius;
        });
        engines::for_each_index(
            2, [&](Index side) { label(side == 0 ? *cell.left : *cell.right, candidates); },
            cell.size() > 16 * batch_size);
    }

private:
    bool goes_on() {
        if (!gave_up_ && give_up_()) {
            gave_up_ = true;
        }
        return !gave_up_;
    }

    void label_points(std::span<const Index> points, const std::vector<Index>& candidates) {
        const PointBatch batch(metric_, points);
        std::vector<double> nearest(points.size(), infinity);
        std::vector<double> distances(points.size());
        for (const Index ball : candidates) {
            if (!goes_on()) {
                return;
            }
            batch.distances_from(balls_[ball].center, distances.data());
            for (std::size_t i = 0; i < points.size(); ++i) {
                if (distances[i] <= balls_[ball].radius && distances[i] < nearest[i]) {
                    nearest[i] = distances[i];
                    labels_[points[i]] = ball;
                }
            }
        }
    }

    const engines::PointTree& tree_;
    const Metric& metric_;
    const Balls& balls_;
    std::vector<Index>& labels_;
    const std::function<bool()>& give_up_;
    std::atomic<bool> gave_up_ = false;
};

}  // namespace

std::optional<Solution> partition(const engines::PointTree& tree, const Metric& metric, Balls balls,
                                  const std::function<bool()>& give_up) {
    std::ranges::sort(balls, {},
                      [](const Ball& ball) { return std::pair(ball.center, -ball.radius); });
    balls.erase(std::ranges::unique(balls, {}, &Ball::center).begin(), balls.end());
    Solution solution{std::vector<Index>(metric.size(), outlier), centers_of(balls)};
    Labeller labeller(tree, metric, balls, solution.assignment, give_up);
    labeller.label(tree.root(), MetricSource::first_points(size_of(balls)));
    if (labeller.gave_up()) {
        return std::nullopt;
    }
    for (Index label = 0; label < size_of(balls); ++label) {
        solution.assignment[balls[label].center] = label;
    }
    return solution;
}

Solution partition(const engines::PointTree& tree, const Metric& metric, Balls balls) {
    return partition(tree, metric, std::move(balls), [] { return false; }).value_or(Solution{});
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved.
Solution partition(const Metric& metric, Balls balls) {
    return partition(engines::PointTree(metric), metric, std::move(balls));
}

}  // namespace circa::msr
