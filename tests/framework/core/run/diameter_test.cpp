#include "support/instances.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

/// Counts the distances that it is asked for.
class CountingMetric final : public MetricSource {
public:
    CountingMetric(Metric metric, std::size_t& count)
        : metric_(std::move(metric)), count_(&count) {}
    Index size() const override { return metric_.size(); }
    MetricTraits traits() const override {
        return {.symmetric = true, .connected = true, .triangle_slack = 0};
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        *count_ += to.size();
        metric_.distances(from, to, out);
    }

private:
    Metric metric_;
    std::size_t* count_;
};

TEST(Diameter, MatchesAllPairsToTheBit) {
    for (int trial = 0; trial < 100; ++trial) {
        Random random(trial);
        const Metric metric = random_metric(all_metric_kinds[trial % all_metric_kinds.size()],
                                            1 + random.below(400), random);
        std::vector<Index> points = MetricSource::first_points(metric.size());
        random.shuffle(points);
        points.resize(1 + random.below(metric.size()));
        double expected = 0;
        for (const Index point : points) {
            expected = std::max(expected, std::ranges::max(metric.distances(point, points)));
        }
        const FarthestPair pair = farthest_pair(metric, points);
        ASSERT_EQ(pair.distance, expected) << trial;
        ASSERT_EQ(metric(pair.a, pair.b), expected) << trial;
    }
}

TEST(Diameter, MatchesAllPairsInManyDimensions) {
    using enum host::Formula;
    for (int trial = 0; trial < 24; ++trial) {
        Random random(trial);
        const Index dimension = random.pick(std::array{8, 13, 70});
        host::PointSet points =
            random_points(600 + random.below(900), dimension, 1, trial % 4 == 1, random);
        const double unit = random.pick(std::array{1e-9, 1.0, 1e12});
        const Index groups = 1 + random.below(3);
        for (std::size_t i = 0; i < points.values.size(); ++i) {
            const auto group = static_cast<Index>(i / dimension % groups);
            points.values[i] =
                unit * (points.values[i] + (i % dimension % 3 == 0 ? 5 * group : 1e6));
        }
        const Metric metric =
            host::coordinate_metric(points, trial % 3 == 0 ? manhattan : euclidean);
        double expected = 0;
        for (Index point = 0; point < metric.size(); ++point) {
            expected = std::max(expected, std::ranges::max(metric.row(point)));
        }
        const FarthestPair pair = farthest_pair(metric, MetricSource::first_points(metric.size()));
        ASSERT_EQ(pair.distance, expected) << trial;
        ASSERT_EQ(metric(pair.a, pair.b), expected) << trial;
    }
}

TEST(Diameter, GivesNothingOnceItIsStopped) {
    for (const MetricKind shape : all_metric_kinds) {
        Random random(1);
        const Metric metric = random_metric(shape, 300, random);
        const std::vector<Index> points = MetricSource::first_points(metric.size());
        EXPECT_FALSE(farthest_pair(metric, points, [] { return true; }));
        EXPECT_EQ(
            farthest_pair(metric, points, [] { return false; }).value_or(FarthestPair{}).distance,
            farthest_pair(metric, points).distance);
    }
}

TEST(Diameter, VisitsFewPairsOnACircleAndOnRepeatedPoints) {
    constexpr Index size = 20000;
    for (const Index places : {size, 6}) {
        std::vector<double> coordinates;
        for (Index point = 0; point < size; ++point) {
            const double angle = 2 * std::acos(-1.0) * (point % places) / places;
            coordinates.insert(coordinates.end(), {std::cos(angle), std::sin(angle)});
        }
        std::size_t count = 0;
        const Metric metric =
            make_metric(std::make_unique<CountingMetric>(plane_metric(coordinates), count));
        EXPECT_NEAR(farthest_pair(metric, MetricSource::first_points(size)).distance, 2, 1e-12);
        EXPECT_LT(count, size * (size / 10));
    }
}

}  // namespace
}  // namespace circa::test
