#include "core/metrics/graph_metric.hpp"

#include <circa/metric_source.hpp>

#include <cmath>
#include <deque>
#include <mutex>

namespace circa::host {
namespace {

using SharedRow = std::shared_ptr<const std::vector<double>>;

class GraphMetric final : public MetricSource {
public:
    GraphMetric(EdgeList list, std::size_t cache_bytes)
        : paths_(std::move(list)),
          known_(paths_.graph().size),
          capacity_(std::max<std::size_t>(2, cache_bytes / (sizeof(double) * known_.size()))) {}

    Index size() const override { return size_of(known_); }
    std::optional<Graph> graph() const override { return paths_.graph(); }

    MetricTraits traits() const override {
        const Graph view = paths_.graph();
        const std::span lengths(view.lengths, view.unweighted() ? 0 : view.offsets[view.size]);
        return {
            .symmetric = true,
            .integral = std::ranges::all_of(lengths, [](double x) { return x == std::floor(x); }),
            .connected = std::ranges::max(*row_of(0)) < infinity,
            .whole_rows = true,
            .triangle_slack = 0};
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        const SharedRow row = row_of(from);
        std::ranges::transform(to, out, [&](Index vertex) { return (*row)[vertex]; });
    }

    void row(Index from, Index count, double* out) const override {
        std::copy_n(row_of(from)->begin(), count, out);
    }

    std::unique_ptr<PreparedTargets> prepare(std::span<const Index> to) const override {
        // Worth it only for a list that is short beside the graph, and whose rows fit in memory.
        if (2 * to.size() > known_.size() || to.size() > 4 * capacity_) {
            return nullptr;
        }
        std::vector<SharedRow> rows(to.size());
        std::ranges::transform(to, rows.begin(), [&](Index vertex) { return row_of(vertex); });
        return std::make_unique<TargetRows>(*this, to, std::move(rows));
    }

private:
    /// The targets' own rows. By symmetry they answer for every source, without a search from it.
    class TargetRows final : public PreparedTargets {
    public:
        TargetRows(const GraphMetric& metric, std::span<const Index> points,
                   std::vector<SharedRow> rows)
            : metric_(&metric), points_(points.begin(), points.end()), rows_(std::move(rows)) {}

        void distances(Index from, double* out) const override {
            // One row is kinder to the cache than many.
            if (const SharedRow own = points_.size() > 32 ? metric_->known_row(from) : nullptr) {
                std::ranges::transform(points_, out, [&](Index vertex) { return (*own)[vertex]; });
            } else {
                std::ranges::transform(rows_, out,
                                       [&](const SharedRow& row) { return (*row)[from]; });
            }
        }

    private:
        const GraphMetric* metric_;
        std::vector<Index> points_;
        std::vector<SharedRow> rows_;
    };

    SharedRow known_row(Index source) const {
        const std::scoped_lock lock(mutex_);
        return known_[source].lock();
    }

    SharedRow row_of(Index source) const {
        if (SharedRow row = known_row(source)) {
            return row;
        }
        auto row = std::make_shared<const std::vector<double>>(paths_.from(source));
        const std::scoped_lock lock(mutex_);
        known_[source] = row;
        latest_.push_back(row);
        if (latest_.size() > capacity_) {
            latest_.pop_front();
        }
        return row;
    }

    ShortestPaths paths_;
    mutable std::mutex mutex_;
    /// Finds a row for as long as `latest_` or a TargetRows keeps it.
    mutable std::vector<std::weak_ptr<const std::vector<double>>> known_;
    mutable std::deque<SharedRow> latest_;
    std::size_t capacity_;
};

}  // namespace

Metric graph_metric(EdgeList list, std::size_t cache_bytes) {
    return make_metric(std::make_unique<GraphMetric>(std::move(list), cache_bytes));
}

}  // namespace circa::host
