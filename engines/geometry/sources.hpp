#pragma once

#include <circa/metric.hpp>

namespace circa::engines {

/// Targets the other way round: the distances from a fixed list of points to one point.
class Sources {
public:
    Sources(const Metric& metric, std::vector<Index> points) : metric_(metric) {
        if (metric.symmetric()) {
            mirror_ = Targets(metric, std::move(points));
        } else {
            points_ = std::move(points);
        }
    }

    void distances_to(Index point, double* out) const {
        if (metric_.symmetric() && mirror_.size() > 0) {
            mirror_.distances(point, out);
        } else {
            metric_.distances_to(points_, point, out);
        }
    }

private:
    Metric metric_;
    Targets mirror_;
    std::vector<Index> points_;
};

}  // namespace circa::engines
