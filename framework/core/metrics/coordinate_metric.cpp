#include "core/metrics/coordinate_metric.hpp"

#include "core/metrics/sphere.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <mutex>

namespace circa::host {
namespace {

bool on_sphere(Formula formula) {
    return formula == Formula::haversine || formula == Formula::geographical;
}

PointSet unit_vectors(const PointSet& degrees, Formula formula) {
    PointSet vectors{{}, 3};
    vectors.values.reserve(degrees.values.size() / 2 * 3);
    const auto convert = [&](double angle) {
        return formula == Formula::geographical ? tsplib_degrees(angle) : angle;
    };
    for (Index point = 0; point < degrees.size(); ++point) {
        const auto place = degrees.view()[point];
        const auto vector = unit_vector(convert(place[0]), convert(place[1]));
        vectors.values.insert(vectors.values.end(), vector.begin(), vector.end());
    }
    return vectors;
}

std::size_t packed_size(std::size_t count, std::size_t dimension) {
    return (count + block_size - 1) / block_size * block_size * dimension;
}

/// Lays out the chosen points as the kernels want them, padded with the last one.
void pack(const Coordinates& points, std::span<const Index> chosen, double* blocks) {
    const std::size_t dimension = points.dimension;
    for (std::size_t first = 0; first < chosen.size(); first += block_size) {
        for (std::size_t lane = 0; lane < block_size; ++lane) {
            const double* place = points[chosen[std::min(first + lane, chosen.size() - 1)]].data();
            for (std::size_t axis = 0; axis < dimension; ++axis) {
                blocks[axis * block_size + lane] = place[axis];
            }
        }
        blocks += dimension * block_size;
    }
}

class CoordinateMetric final : public MetricSource {
public:
    CoordinateMetric(PointSet points, Formula formula)
        : formula_(formula),
          given_(std::move(points)),
          vectors_(on_sphere(formula) ? unit_vectors(given_, formula) : PointSet{}),
          measured_(on_sphere(formula) ? vectors_.view() : given_.view()) {}

    Index size() const override { return given_.size(); }

    MetricTraits traits() const override {
        const bool rounded = geometry() == Geometry::other;
        const bool keeps_integers =
            formula_ == Formula::manhattan || formula_ == Formula::chebyshev;
        const auto whole = [](double value) { return value == std::floor(value); };
        return {
            .symmetric = true,
            .integral = rounded || (keeps_integers && std::ranges::all_of(given_.values, whole)),
            .connected = true,
            .triangle_slack = rounded ? 1.0 : 0.0};
    }

    std::optional<Coordinates> coordinates() const override {
        Coordinates view = given_.view();
        view.geometry = geometry();
        return view;
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        // Packed a few at a time, so that the copy stays in the first-level cache.
        std::array<double, 1024> local;  // NOLINT(*-member-init): pack() fills it.
        const std::size_t block_values = packed_size(1, measured_.dimension);
        std::vector<double> large(block_values > local.size() ? block_values : 0);
        double* blocks = large.empty() ? local.data() : large.data();
        const std::size_t step = std::max<std::size_t>(1, local.size() / block_values) * block_size;
        for (std::size_t first = 0; first < to.size(); first += step) {
            const auto part = to.subspan(first, std::min(step, to.size() - first));
            pack(measured_, part, blocks);
            measure(from, part, blocks, out + first);
        }
    }

    void row(Index from, Index count, double* out) const override {
        std::call_once(packed_once_, [&] { blocks_ = packed(first_points(given_.size())); });
        block_distances(formula_, measured_[from].data(), blocks_.data(), measured_.dimension,
                        count, out);
        if (from < count) {
            out[from] = 0;
        }
    }

    std::unique_ptr<PreparedTargets> prepare(std::span<const Index> to) const override {
        return std::make_unique<Packed>(*this, to);
    }

private:
    class Packed final : public PreparedTargets {
    public:
        Packed(const CoordinateMetric& metric, std::span<const Index> points)
            : metric_(&metric),
              points_(points.begin(), points.end()),
              blocks_(metric.packed(points)) {}

        void distances(Index from, double* out) const override {
            metric_->measure(from, points_, blocks_.data(), out);
        }

    private:
        const CoordinateMetric* metric_;
        std::vector<Index> points_;
        std::vector<double> blocks_;
    };

    Geometry geometry() const {
        switch (formula_) {
            case Formula::euclidean: return Geometry::euclidean;
            case Formula::manhattan: return Geometry::manhattan;
            case Formula::chebyshev: return Geometry::chebyshev;
            case Formula::haversine: return Geometry::sphere;
            default: return Geometry::other;
        }
    }

    std::vector<double> packed(std::span<const Index> chosen) const {
        std::vector<double> blocks(packed_size(chosen.size(), measured_.dimension));
        pack(measured_, chosen, blocks.data());
        return blocks;
    }

    void measure(Index from, std::span<const Index> to, const double* blocks, double* out) const {
        block_distances(formula_, measured_[from].data(), blocks, measured_.dimension, to.size(),
                        out);
        if (formula_ == Formula::geographical) {
            for (std::size_t i = 0; i < to.size(); ++i) {
                out[i] = to[i] == from ? 0 : out[i];
            }
        }
    }

    Formula formula_;
    PointSet given_;
    PointSet vectors_;      ///< On the sphere only.
    Coordinates measured_;  ///< Whichever of the two the formula reads.
    mutable std::once_flag packed_once_;
    mutable std::vector<double> blocks_;  ///< All the points, once a whole row is asked for.
};

}  // namespace

Metric coordinate_metric(PointSet points, Formula formula) {
    return make_metric(std::make_unique<CoordinateMetric>(std::move(points), formula));
}

}  // namespace circa::host
