#include "support/instances.hpp"

#include <gmock/gmock.h>

#include <numbers>

namespace circa::test {
namespace {

using host::Formula;
using host::on_every_instruction_set;

/// The definitions, in plain scalar code.
double scalar_distance(Formula formula, std::span<const double> a, std::span<const double> b) {
    double squares = 0;
    double sum = 0;
    double longest = 0;
    for (std::size_t axis = 0; axis < a.size(); ++axis) {
        const double step = std::abs(a[axis] - b[axis]);
        squares += step * step;
        sum += step;
        longest = std::max(longest, step);
    }
    switch (formula) {
        case Formula::manhattan: return sum;
        case Formula::chebyshev: return longest;
        case Formula::rounded_euclidean: return std::floor(std::sqrt(squares) + 0.5);
        case Formula::ceiled_euclidean: return std::ceil(std::sqrt(squares));
        case Formula::pseudo_euclidean: return std::ceil(std::sqrt(squares / 10));
        case Formula::rounded_manhattan: return std::floor(sum + 0.5);
        case Formula::rounded_chebyshev: return std::floor(longest + 0.5);
        default: return std::sqrt(squares);
    }
}

TEST(Kernels, EveryInstructionSetMatchesScalarCodeToTheBit) {
    using enum Formula;
    on_every_instruction_set([] {
        Random random(1);
        for (const Formula formula :
             {euclidean, manhattan, chebyshev, rounded_euclidean, ceiled_euclidean,
              pseudo_euclidean, rounded_manhattan, rounded_chebyshev}) {
            for (const Index dimension : {1, 2, 3, 7, 200}) {
                const host::PointSet points =
                    random_points(1 + random.below(40), dimension, 1000, false, random);
                const std::vector<double> row = host::coordinate_metric(points, formula).row(0);
                for (Index point = 0; point < points.size(); ++point) {
                    ASSERT_EQ(row[point],
                              scalar_distance(formula, points.view()[0], points.view()[point]));
                }
            }
        }
    });
}

TEST(Kernels, GreatCirclesAreAccurateAndTheSameOnEveryInstructionSet) {
    Random random(2);
    host::PointSet points = random_points(300, 2, 90, false, random);
    for (Index point = 0; point < points.size(); ++point) {
        points.values[2 * point + 1] *= 2;
    }
    points.values.insert(points.values.end(), {-points.values[0], points.values[1] + 180});
    const Metric metric = host::coordinate_metric(points, Formula::haversine);
    const std::vector<double> row = metric.row(0);
    on_every_instruction_set([&] { EXPECT_EQ(metric.row(0), row); });
    EXPECT_NEAR(row.back(), std::numbers::pi * host::earth_radius_km, 1e-9);
    const auto radians = [&](Index point, Index axis) {
        return points.view()[point][axis] * std::numbers::pi / 180;
    };
    for (Index point = 0; point < 300; ++point) {
        const double haversine = std::pow(std::sin((radians(point, 0) - radians(0, 0)) / 2), 2) +
                                 std::cos(radians(0, 0)) * std::cos(radians(point, 0)) *
                                     std::pow(std::sin((radians(point, 1) - radians(0, 1)) / 2), 2);
        EXPECT_NEAR(row[point], 2 * host::earth_radius_km * std::asin(std::sqrt(haversine)), 1e-8);
    }
}

TEST(Kernels, TsplibGeoReadsMinutesAndRoundsUp) {
    const Metric metric =
        host::coordinate_metric({{0, 0, 0, 0, 0, 1.30, 0, -1.30}, 2}, Formula::geographical);
    EXPECT_THAT(metric.row(0), testing::ElementsAre(0, 1, 167, 167));
    EXPECT_EQ(metric(2, 2), 0);
}

void expect_one_distance_per_pair(const Metric& metric, Random& random) {
    std::vector<Index> some(5);
    std::ranges::generate(some, [&] { return random.below(metric.size()); });
    const Targets targets(metric, some);
    std::vector<double> prepared(some.size());
    std::vector<double> reverse(some.size());
    for (Index from = 0; from < metric.size(); ++from) {
        targets.distances(from, prepared.data());
        metric.distances_to(some, from, reverse.data());
        const std::vector<double> row = metric.row(from);
        EXPECT_EQ(row[from], 0);
        EXPECT_EQ(metric.distances(from, some), prepared);
        for (std::size_t i = 0; i < some.size(); ++i) {
            EXPECT_EQ(prepared[i], row[some[i]]);
            EXPECT_EQ(reverse[i], metric(some[i], from));
        }
    }
}

void expect_true_traits(const Metric& metric, Random& random) {
    for (int trial = 0; trial < 500; ++trial) {
        const Index a = random.below(metric.size());
        const Index b = random.below(metric.size());
        const Index c = random.below(metric.size());
        EXPECT_TRUE(!metric.symmetric() || metric(a, b) == metric(b, a));
        EXPECT_TRUE(!metric.integral() || metric(a, b) == std::floor(metric(a, b)));
        EXPECT_TRUE(!metric.connected() || metric(a, b) < infinity);
        EXPECT_LE(metric(a, c), (metric(a, b) + metric(b, c)) * (1 + CIRCA_TRIANGLE_TOLERANCE) +
                                    metric.triangle_slack());
    }
}

TEST(Metrics, APairHasOneDistanceAndTheTraitsAreTrue) {
    Random random(3);
    for (const MetricKind shape : all_metric_kinds) {
        for (int trial = 0; trial < 5; ++trial) {
            const Metric metric = random_metric(shape, 30, random);
            expect_one_distance_per_pair(metric, random);
            expect_true_traits(metric, random);
        }
    }
}

TEST(Metrics, ShortestPathsMatchFloydWarshallThroughATinyCache) {
    constexpr Index size = 25;
    Random random(4);
    host::EdgeList list{size, {}};
    std::vector<std::vector<double>> expected(size, std::vector<double>(size, infinity));
    for (int edge = 0; edge < 30; ++edge) {
        const host::Edge drawn = list.edges.emplace_back(
            host::Edge{random.below(size), random.below(size), random.below(9) / 4.0});
        expected[drawn.a][drawn.b] = expected[drawn.b][drawn.a] = drawn.length;
    }
    for (Index via = 0; via < size; ++via) {
        expected[via][via] = 0;
        for (std::vector<double>& row : expected) {
            for (Index to = 0; to < size; ++to) {
                row[to] = std::min(row[to], row[via] + expected[via][to]);
            }
        }
    }
    const Metric metric = host::graph_metric(list, 1);
    for (Index from = 0; from < size; ++from) {
        EXPECT_EQ(metric.row(from), expected[from]);
    }
    expect_one_distance_per_pair(metric, random);
}

}  // namespace
}  // namespace circa::test
