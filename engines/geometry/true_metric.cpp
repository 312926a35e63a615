#include "geometry/true_metric.hpp"

#include "search/parallel.hpp"
#include "search/threshold.hpp"
#include "search/vectorize.hpp"

#include <circa/metric_source.hpp>

#include <atomic>

namespace circa::engines {
namespace {

CIRCA_VECTORIZED bool has_shortcut(const double* direct, double first_leg,
                                   const double* second_legs, Index count) {
    std::int64_t shortcuts = 0;
    for (Index i = 0; i < count; ++i) {
        shortcuts +=
            direct[i] > (first_leg + second_legs[i]) * (1 + CIRCA_TRIANGLE_TOLERANCE) ? 1 : 0;
    }
    return shortcuts > 0;
}

class Symmetrized final : public MetricSource {
public:
    explicit Symmetrized(Metric directed) : directed_(std::move(directed)) {}

    Index size() const override { return directed_.size(); }
    std::optional<Coordinates> coordinates() const override { return directed_.coordinates(); }

    MetricTraits traits() const override {
        return {true, directed_.integral(), directed_.connected(), directed_.computes_whole_rows(),
                directed_.triangle_slack()};
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        directed_.distances_to(to, from, out);
        const std::vector<double> forth = directed_.distances(from, to);
        std::transform(forth.begin(), forth.end(), out, out,
                       [](double a, double b) { return std::max(a, b); });
    }

private:
    Metric directed_;
};

}  // namespace

bool keeps_triangle_inequality(const Metric& metric, const Context& context) {
    constexpr Threshold most_tested{"tested_triangle_points", 1500};
    if (metric.triangle_slack() == 0 || most_tested.is_passed_by(metric.size())) {
        return metric.triangle_slack() == 0;
    }
    std::vector<std::vector<double>> rows(metric.size());
    for (Index point = 0; point < metric.size(); ++point) {
        rows[point] = metric.row(point);
    }
    std::atomic<bool> holds = true;
    const auto test_from = [&](Index a) {
        const Index ends = metric.symmetric() ? a : metric.size();
        for (Index b = 0; b < metric.size() && holds; ++b) {
            if (has_shortcut(rows[a].data(), rows[a][b], rows[b].data(), ends) ||
                (b == 0 && context.should_stop())) {
                holds = false;
            }
        }
    };
    for_each_index(metric.size(), test_from, metric.size() > 200);
    return holds;
}

bool is_true_metric(const Metric& metric, const Context& context) {
    return metric.symmetric() && keeps_triangle_inequality(metric, context);
}

Metric symmetrized(const Metric& metric) {
    return metric.symmetric() ? metric : make_metric(std::make_unique<Symmetrized>(metric));
}

}  // namespace circa::engines
