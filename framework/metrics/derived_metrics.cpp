#include "metrics/derived_metrics.hpp"

#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::host {
namespace {

MetricTraits traits_of(const Metric& metric) {
    return {metric.symmetric(), metric.integral(), metric.connected(), metric.computes_whole_rows(),
            metric.triangle_slack()};
}

void round_all_down(double* values, std::size_t count) {
    std::transform(values, values + count, values, [](double value) { return std::floor(value); });
}

class RoundedMetric final : public MetricSource {
public:
    explicit RoundedMetric(Metric exact) : exact_(std::move(exact)) {}

    Index size() const override { return exact_.size(); }

    /// Two distances lose less than 2 together, and the third is whole, so a true metric loses 1.
    MetricTraits traits() const override {
        MetricTraits traits = traits_of(exact_);
        traits.integral = true;
        traits.triangle_slack = std::ceil(traits.triangle_slack) + 1;
        return traits;
    }

    std::optional<Coordinates> coordinates() const override {
        std::optional<Coordinates> view = exact_.coordinates();
        if (view) {
            view->geometry = Geometry::other;
        }
        return view;
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        exact_.distances(from, to, out);
        round_all_down(out, to.size());
    }

    void distances_to(std::span<const Index> from, Index to, double* out) const override {
        exact_.distances_to(from, to, out);
        round_all_down(out, from.size());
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
            round_all_down(out, targets_.size());
        }

    private:
        Targets targets_;
    };

    Metric exact_;
};

class DoubledMetric final : public MetricSource {
public:
    explicit DoubledMetric(Metric single) : single_(std::move(single)) {}

    Index size() const override { return 2 * single_.size(); }
    MetricTraits traits() const override { return traits_of(single_); }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        single_.distances(original(from), originals(to), out);
    }

    void distances_to(std::span<const Index> from, Index to, double* out) const override {
        single_.distances_to(originals(from), original(to), out);
    }

private:
    Index original(Index point) const {
        return point < single_.size() ? point : point - single_.size();
    }

    std::vector<Index> originals(std::span<const Index> points) const {
        std::vector<Index> found(points.size());
        std::ranges::transform(points, found.begin(), [&](Index point) { return original(point); });
        return found;
    }

    Metric single_;
};

}  // namespace

Metric rounded_down(Metric metric) {
    return make_metric(std::make_unique<RoundedMetric>(std::move(metric)));
}

Metric twice_over(Metric metric) {
    return make_metric(std::make_unique<DoubledMetric>(std::move(metric)));
}

}  // namespace circa::host
