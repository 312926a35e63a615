/// Writing a metric: derive from MetricSource, and pass it to make_metric() or a MetricType.
#pragma once

#include <circa/metric.hpp>

#include <functional>
#include <memory>
#include <numeric>
#include <string>

namespace circa {

/// What solvers may rely on; abi.h defines each. A false claim here makes their proofs false.
struct MetricTraits {
    bool symmetric = false;
    bool integral = false;
    bool connected = false;
    bool whole_rows = false;
    double triangle_slack = infinity;
    bool cosine = false;
};

/// A metric's own layout of a list of points.
class PreparedTargets {
public:
    virtual ~PreparedTargets() = default;
    virtual void distances(Index from, double* out) const = 0;
};

/// Every method may be called from several threads at once.
class MetricSource {
public:
    virtual ~MetricSource() = default;

    virtual Index size() const = 0;
    virtual MetricTraits traits() const = 0;

    /// out[i] = d(from, to[i]).
    virtual void distances(Index from, std::span<const Index> to, double* out) const = 0;

    // The rest is optional, and only serves speed.

    /// out[i] = d(from, i) for i < count.
    virtual void row(Index from, Index count, double* out) const {
        distances(from, first_points(count), out);
    }

    /// out[i] = d(from[i], to). Symmetric metrics need not override it.
    virtual void distances_to(std::span<const Index> from, Index to, double* out) const {
        for (const Index point : from) {
            distances(point, {&to, 1}, out++);
        }
    }

    virtual std::unique_ptr<PreparedTargets> prepare(std::span<const Index> /*to*/) const {
        return nullptr;
    }

    virtual std::optional<Coordinates> coordinates() const { return std::nullopt; }
    virtual std::optional<Graph> graph() const { return std::nullopt; }

    /// 0, ..., count - 1.
    static std::vector<Index> first_points(Index count) {
        std::vector<Index> points(count);
        std::iota(points.begin(), points.end(), 0);
        return points;
    }
};

/// A metric that users choose with --metric. `create` may throw a Refusal; the coordinates
/// outlive what it returns.
struct MetricType {
    std::string name{};
    std::string summary{};
    std::function<std::unique_ptr<MetricSource>(const Coordinates&)> create{};
};

namespace detail {

/// A MetricSource as a circa_metric. It points into itself, so it never moves.
class ExportedMetric {
public:
    explicit ExportedMetric(std::unique_ptr<MetricSource> source) : source_(std::move(source)) {
        const MetricTraits traits = source_->traits();
        raw_.struct_size = sizeof(circa_metric);
        raw_.self = this;
        raw_.size = source_->size();
        raw_.traits = (traits.symmetric ? CIRCA_METRIC_SYMMETRIC : 0) |
                      (traits.integral ? CIRCA_METRIC_INTEGRAL : 0) |
                      (traits.connected ? CIRCA_METRIC_CONNECTED : 0) |
                      (traits.whole_rows ? CIRCA_METRIC_WHOLE_ROWS : 0) |
                      (traits.cosine ? CIRCA_METRIC_COSINE : 0);
        raw_.triangle_slack = traits.triangle_slack;
        if (const auto points = source_->coordinates()) {
            coordinates_ = points->to_abi();
            raw_.coordinates = &coordinates_;
        }
        if (const auto graph = source_->graph()) {
            graph_ = {sizeof(circa_graph), graph->offsets, graph->ends, graph->lengths,
                      graph->size};
            raw_.graph = &graph_;
        }
        raw_.distances = distances;
        raw_.distances_to = traits.symmetric ? nullptr : distances_to;
        raw_.prepare = prepare;
        raw_.prepared_distances = prepared_distances;
        raw_.release_prepared = release_prepared;
    }
    ExportedMetric(const ExportedMetric&) = delete;
    ExportedMetric& operator=(const ExportedMetric&) = delete;

    const circa_metric* abi() const { return &raw_; }

private:
    static const MetricSource& source(void* self) {
        return *static_cast<ExportedMetric*>(self)->source_;
    }

    static circa_code distances(void* self, Index from, const Index* to, Index count, double* out) {
        return guarded(nullptr, [&] {
            if (to == nullptr) {
                source(self).row(from, count, out);
            } else {
                source(self).distances(from, {to, to + count}, out);
            }
        });
    }

    static circa_code distances_to(void* self, const Index* from, Index count, Index to,
                                   double* out) {
        return guarded(nullptr, [&] {
            if (from == nullptr) {
                source(self).distances_to(MetricSource::first_points(count), to, out);
            } else {
                source(self).distances_to({from, from + count}, to, out);
            }
        });
    }

    static circa_targets* prepare(void* self, const Index* to, Index count) {
        PreparedTargets* prepared = nullptr;
        guarded(nullptr, [&] { prepared = source(self).prepare({to, to + count}).release(); });
        return reinterpret_cast<circa_targets*>(prepared);
    }

    static circa_code prepared_distances(const circa_targets* targets, Index from, double* out) {
        const auto* prepared = reinterpret_cast<const PreparedTargets*>(targets);
        return guarded(nullptr, [&] { prepared->distances(from, out); });
    }

    static void release_prepared(circa_targets* targets) {
        delete reinterpret_cast<PreparedTargets*>(targets);
    }

    std::unique_ptr<MetricSource> source_;
    circa_coordinates coordinates_{};
    circa_graph graph_{};
    circa_metric raw_{};
};

}  // namespace detail

/// A handle that owns `source`.
inline Metric make_metric(std::unique_ptr<MetricSource> source) {
    const auto owner = std::make_shared<detail::ExportedMetric>(std::move(source));
    return Metric(std::shared_ptr<const circa_metric>(owner, owner->abi()));
}

}  // namespace circa
