#pragma once

#include <circa/metric.hpp>

namespace circa::msr {

/// Points that are measured against a few others. Unlike Targets it prepares only coordinates: a
/// graph would search from each of the points.
class PointBatch {
public:
    /// Borrows both.
    PointBatch(const Metric& metric, std::span<const Index> points)
        : metric_(metric), points_(points) {
        if (metric.coordinates() && metric.symmetric() && !metric.computes_whole_rows()) {
            prepared_.emplace(metric, std::vector(points.begin(), points.end()));
        }
    }

    void distances_from(Index other, double* out) const {
        if (prepared_) {
            prepared_->distances(other, out);
        } else {
            metric_.distances(other, points_, out);
        }
    }

    void distances_to(Index other, double* out) const {
        if (prepared_) {
            prepared_->distances(other, out);
        } else {
            metric_.distances_to(points_, other, out);
        }
    }

private:
    const Metric& metric_;
    std::span<const Index> points_;
    std::optional<Targets> prepared_;
};

}  // namespace circa::msr
