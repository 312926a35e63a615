#include "geometry/subset_metric.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {
namespace {

class SubsetMetric final : public MetricSource {
public:
    SubsetMetric(Metric whole, std::vector<Index> points)
        : whole_(std::move(whole)), points_(std::move(points)) {
        if (const std::optional<Coordinates> all = whole_.coordinates()) {
            for (const Index point : points_) {
                values_.insert(values_.end(), (*all)[point].begin(), (*all)[point].end());
            }
            coordinates_ = {values_.data(), size_of(points_), all->dimension, all->geometry};
        }
    }

    Index size() const override { return size_of(points_); }
    std::optional<Coordinates> coordinates() const override { return coordinates_; }

    MetricTraits traits() const override {
        return {whole_.symmetric(), whole_.integral(), whole_.connected(),
                whole_.computes_whole_rows(), whole_.triangle_slack()};
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        whole_.distances(points_[from], in_whole(to), out);
    }

    void row(Index from, Index count, double* out) const override {
        whole_.distances(points_[from], std::span(points_).first(count), out);
    }

    void distances_to(std::span<const Index> from, Index to, double* out) const override {
        whole_.distances_to(in_whole(from), points_[to], out);
    }

    std::unique_ptr<PreparedTargets> prepare(std::span<const Index> to) const override {
        return std::make_unique<Prepared>(points_, Targets(whole_, in_whole(to)));
    }

private:
    class Prepared final : public PreparedTargets {
    public:
        Prepared(std::span<const Index> points, Targets targets)
            : points_(points), targets_(std::move(targets)) {}
        void distances(Index from, double* out) const override {
            targets_.distances(points_[from], out);
        }

    private:
        std::span<const Index> points_;
        Targets targets_;
    };

    std::vector<Index> in_whole(std::span<const Index> some) const {
        std::vector<Index> mapped(some.size());
        std::ranges::transform(some, mapped.begin(), [&](Index point) { return points_[point]; });
        return mapped;
    }

    Metric whole_;
    std::vector<Index> points_;
    std::vector<double> values_;
    std::optional<Coordinates> coordinates_;
};

}  // namespace

Metric subset_metric(const Metric& metric, std::vector<Index> points) {
    return make_metric(std::make_unique<SubsetMetric>(metric, std::move(points)));
}

}  // namespace circa::engines
