#pragma once

#include <circa/context.hpp>

#include <atomic>
#include <mutex>

namespace circa::msd {

/// A growing list of points, with each pair's weight: its distance to the power. A cluster of them
/// costs its heaviest pair plus the opening cost. One thread may add while others read.
class Witnesses {
public:
    static constexpr Index most = 2048;

    explicit Witnesses(const ClusteringInstance& instance);

    /// Adds those that are new, while there is room and time. On a graph each costs a search.
    void add(std::span<const Index> points, const Context& context);

    Index size() const { return size_; }
    bool full() const { return size_ == size_of(rows_); }
    Index point(Index witness) const { return points_[witness]; }
    std::span<const Index> points() const { return std::span(points_).first(size()); }
    const double* weights(Index witness) const { return rows_[witness].data(); }

private:
    ClusteringInstance weighing_;  ///< Without the opening cost.
    std::mutex adding_;
    std::atomic<Index> size_ = 0;
    std::vector<Index> points_;
    std::vector<std::vector<double>> rows_;  ///< Each has its full length from the start.
};

}  // namespace circa::msd
