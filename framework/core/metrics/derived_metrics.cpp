#include "core/metrics/derived_metrics.hpp"

#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::host {
namespace {

MetricTraits traits_of(const Metric& metric) {
    return {metric.symmetric(), metric.integral(), metric.connected(), metric.computes_whole_rows(),
            metric.triangle_slack()};
}

/// Another metric's distances, each put through a rising function.
template <double (*Map)(double)>
class MappedMetric final : public MetricSource {
public:
    MappedMetric(Metric exact, MetricTraits traits) : exact_(std::move(exact)), traits_(traits) {}

    Index size() const override { return exact_.size(); }
    MetricTraits traits() const override { return traits_; }

    std::optional<Coordinates> coordinates() const override {
        std::optional<Coordinates> view = exact_.coordinates();
        if (view) {
            view->geometry = Geometry::other;
        }
        return view;
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        exact_.distances(from, to, out);
        std::transform(out, out + to.size(), out, [](double value) { return Map(value); });
    }

    void distances_to(std::span<const Index> from, Index to, double* out) const override {
        exact_.distances_to(from, to, out);
        std::transform(out, out + from.size(), out, [](double value) { return Map(value); });
    }

    std::unique_ptr<PreparedTargets> prepare(std::span<const Index> to) const override {
        return std::make_unique<Prepared>(Targets(exact_, {to.begin(), to.end()}));
    }

private:
    class Prepared final : public PreparedTargets {
    public:
        explicit Prepared(Targets targets) : targets_(std::move(targets)) {}

        void distances(Index from, double* out) const override {
            targets_.distances(from, out);
            std::transform(out, out + targets_.size(), out,
                           [](double value) { return Map(value); });
        }

    private:
        Targets targets_;
    };

    Metric exact_;
    MetricTraits traits_;
};

double whole_part(double distance) {
    return std::floor(distance);
}

double half_square(double chord) {
    return chord * chord / 2;
}

class PickedMetric final : public MetricSource {
public:
    PickedMetric(Metric whole, std::vector<Index> picks)
        : whole_(std::move(whole)), picks_(std::move(picks)) {}

    Index size() const override { return size_of(picks_); }
    MetricTraits traits() const override { return traits_of(whole_); }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        whole_.distances(picks_[from], originals(to), out);
    }

    void distances_to(std::span<const Index> from, Index to, double* out) const override {
        whole_.distances_to(originals(from), picks_[to], out);
    }

private:
    std::vector<Index> originals(std::span<const Index> points) const {
        std::vector<Index> found(points.size());
        std::ranges::transform(points, found.begin(), [&](Index point) { return picks_[point]; });
        return found;
    }

    Metric whole_;
    std::vector<Index> picks_;
};

}  // namespace

/// Two distances lose less than 2 together, and the third is whole, so a true metric loses 1.
Metric rounded_down(Metric metric) {
    MetricTraits traits = traits_of(metric);
    traits.integral = true;
    traits.triangle_slack = std::ceil(traits.triangle_slack) + 1;
    return make_metric(std::make_unique<MappedMetric<whole_part>>(std::move(metric), traits));
}

Metric cosine_from_chords(Metric chords) {
    return make_metric(std::make_unique<MappedMetric<half_square>>(
        std::move(chords), MetricTraits{.symmetric = true, .connected = true, .cosine = true}));
}

Metric at_points(Metric metric, std::vector<Index> picks) {
    return make_metric(std::make_unique<PickedMetric>(std::move(metric), std::move(picks)));
}

Metric twice_over(Metric metric) {
    const std::vector<Index> once = MetricSource::first_points(metric.size());
    std::vector<Index> twice = once;
    twice.insert(twice.end(), once.begin(), once.end());
    return at_points(std::move(metric), std::move(twice));
}

}  // namespace circa::host
