#pragma once

#include "geometry/point_mask.hpp"

#include <circa/context.hpp>

namespace circa::msd {

/// All distances among a few points, which it numbers from 0.
class PairTable {
public:
    PairTable(const Metric& metric, std::span<const Index> points) {
        for (const Index point : points) {
            rows_.push_back(metric.distances(point, points));
        }
    }

    /// Nothing if the host asks for a stop.
    static std::optional<PairTable> unless_stopped(const Metric& metric,
                                                   std::span<const Index> points,
                                                   const Context& context) {
        PairTable table(metric, {});
        for (const Index point : points) {
            if (context.should_stop()) {
                return std::nullopt;
            }
            table.rows_.push_back(metric.distances(point, points));
        }
        return table;
    }

    Index size() const { return size_of(rows_); }
    double operator()(Index a, Index b) const { return rows_[a][b]; }

    engines::PointMask ball(Index center, double radius) const {
        engines::PointMask members;
        for (Index point = 0; point < size(); ++point) {
            if (rows_[center][point] <= radius) {
                members.add(point);
            }
        }
        return members;
    }

    /// The largest distance from one set to the other.
    double span(const engines::PointMask& from, const engines::PointMask& to) const {
        double largest = 0;
        from.for_each([&](Index a) {
            to.for_each([&](Index b) { largest = std::max(largest, rows_[a][b]); });
        });
        return largest;
    }

private:
    std::vector<std::vector<double>> rows_;
};

}  // namespace circa::msd
