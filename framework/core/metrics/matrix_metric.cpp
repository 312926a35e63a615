#include "core/metrics/matrix_metric.hpp"

#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::host {
namespace {

class MatrixMetric final : public MetricSource {
public:
    explicit MatrixMetric(DistanceMatrix matrix) : matrix_(std::move(matrix)) {
        for (Index point = 0; point < matrix_.size; ++point) {
            matrix_.at(point, point) = 0;
        }
    }

    Index size() const override { return matrix_.size; }

    MetricTraits traits() const override {
        const auto whole = [](double value) { return value == std::floor(value); };
        return {.symmetric = symmetric(),
                .integral = std::ranges::all_of(matrix_.values, whole),
                .connected = std::ranges::count(matrix_.values, infinity) == 0};
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        const double* values = row_of(from);
        std::ranges::transform(to, out, [&](Index point) { return values[point]; });
    }

    void row(Index from, Index count, double* out) const override {
        std::copy_n(row_of(from), count, out);
    }

    void distances_to(std::span<const Index> from, Index to, double* out) const override {
        std::ranges::transform(from, out, [&](Index point) { return row_of(point)[to]; });
    }

private:
    const double* row_of(Index from) const {
        return matrix_.values.data() + static_cast<std::size_t>(from) * matrix_.size;
    }

    bool symmetric() const {
        for (Index a = 0; a < size(); ++a) {
            for (Index b = 0; b < a; ++b) {
                if (row_of(a)[b] != row_of(b)[a]) {
                    return false;
                }
            }
        }
        return true;
    }

    DistanceMatrix matrix_;
};

}  // namespace

Metric matrix_metric(DistanceMatrix matrix) {
    return make_metric(std::make_unique<MatrixMetric>(std::move(matrix)));
}

}  // namespace circa::host
