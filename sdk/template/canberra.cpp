#include "mine.hpp"

#include <cmath>

namespace {

/// The sum of |a - b| / (|a| + |b|) over the coordinates (Lance and Williams 1966).
class Canberra final : public circa::MetricSource {
public:
    explicit Canberra(const circa::Coordinates& points) : points_(points) {}

    circa::Index size() const override { return points_.size; }

    /// Proofs rest on these, so claim only what is true. `circa check-plugin` tests them.
    circa::MetricTraits traits() const override {
        return {.symmetric = true, .connected = true, .triangle_slack = 0};
    }

    void distances(circa::Index from, std::span<const circa::Index> to,
                   double* out) const override {
        for (const circa::Index point : to) {
            double sum = 0;
            for (circa::Index axis = 0; axis < points_.dimension; ++axis) {
                const double a = points_[from][axis];
                const double b = points_[point][axis];
                sum += a == b ? 0 : std::abs(a - b) / (std::abs(a) + std::abs(b));
            }
            *out++ = sum;
        }
    }

private:
    circa::Coordinates points_;
};

}  // namespace

circa::MetricType canberra_metric() {
    return {.name = "canberra",
            .summary = "Sum of the coordinates' relative differences",
            .create = [](const circa::Coordinates& points) {
                return std::make_unique<Canberra>(points);
            }};
}
