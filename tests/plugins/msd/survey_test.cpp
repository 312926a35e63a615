#include "msd/thesis/bicriteria.hpp"
#include "msd/thesis/slab_clusters.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

#include <circa/metric_source.hpp>

#include <numbers>

namespace circa::test {
namespace {

/// On a small grid, in tenths, many points repeat or lie on one line but for rounding.
Metric small_plane(Index size, int seed, Random& random) {
    std::vector<double> places(2 * static_cast<std::size_t>(size));
    std::ranges::generate(places, [&] {
        return seed % 3 == 0 ? random.uniform() : random.below(4) * (seed % 3 == 1 ? 1 : 0.1);
    });
    return plane_metric(places);
}

TEST(HalfPlanes, EqualBruteForce) {
    for (int seed = 0; seed < 200; ++seed) {
        Random random(seed);
        ClusteringInstance instance =
            random_options(small_plane(1 + random.below(9), seed, random), 4, random);
        instance.outliers = 0;
        SCOPED_TRACE(describe(instance));
        expect_proved(run("half-planes", {Problem::msd, instance}),
                      brute_force(Problem::msd, instance));
    }
}

TEST(Bicriteria, ARoundKeepsThePapersBounds) {
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        const ClusteringInstance instance{small_plane(10, seed, random), 1 + seed % 3};
        const double optimum = brute_force(Problem::msd, instance);
        const double growth = 1 + std::log(10.0 / instance.k);
        const msd::GreedyRound round =
            msd::cover_greedily(instance.metric, MetricSource::first_points(10), instance.k,
                                optimum + 1e-9, patient_host());
        EXPECT_LE(size_of(round.groups), 3 * instance.k * growth);
        EXPECT_LE(round.weight, 2 * (optimum + 1e-9) * growth);
        expect_truthful(run("bicriteria", {Problem::msd, instance}), optimum);
    }
}

TEST(Bicriteria, FindsFarGroups) {
    std::vector<double> places;
    for (int point = 0; point < 60; ++point) {
        places.insert(places.end(), {1e6 * (point % 3), 1.0 * point});
    }
    EXPECT_LE(
        run("bicriteria", {Problem::msd, ClusteringInstance{plane_metric(places), 30}}).objective,
        3 * 57);
}

Metric rings(Index each, const std::vector<double>& shifts) {
    std::vector<double> places;
    for (const double shift : shifts) {
        for (Index i = 0; i < each; ++i) {
            const double angle = 2 * std::numbers::pi * i / each;
            places.insert(places.end(), {shift + std::cos(angle), std::sin(angle)});
        }
    }
    return plane_metric(places);
}

TEST(Ptas, EverySetLiesInACandidateThatIsLittleWider) {
    for (const double stretch : {1.0, 1.05, 1.2, 2.0}) {
        Random random(1);
        for (const Metric& metric :
             {rings(11, {0}), small_plane(11, 0, random), small_plane(11, 2, random)}) {
            const msd::PairTable table(metric, MetricSource::first_points(11));
            const engines::CoverPrices prices{std::vector<double>(11)};
            const Context context = patient_host();
            const auto candidates =
                msd::SlabClusters(table, metric.coordinates().value_or(Coordinates{}), stretch,
                                  prices, context)(engines::PointMask::first(11), infinity);
            for (const engines::Candidate& candidate : candidates) {
                EXPECT_LE(table.span(candidate.members, candidate.members),
                          stretch * candidate.cost);
            }
            for (unsigned bits = 1; bits < 1U << 11U; ++bits) {
                engines::PointMask set;
                for (unsigned rest = bits; rest != 0; rest &= rest - 1) {
                    set.add(std::countr_zero(rest));
                }
                const double diameter = table.span(set, set);
                ASSERT_TRUE(std::has_single_bit(bits) ||
                            std::ranges::any_of(candidates, [&](const auto& candidate) {
                                return candidate.cost <= diameter &&
                                       (set - candidate.members).empty();
                            }));
            }
        }
    }
}

TEST(Ptas, ARingHasFewCandidatesAndIsSolved) {
    const Metric ring = rings(50, {0});
    const msd::PairTable table(ring, MetricSource::first_points(50));
    const engines::CoverPrices prices{std::vector<double>(50)};
    const Context context = patient_host();
    EXPECT_LT(
        msd::SlabClusters(table, ring.coordinates().value_or(Coordinates{}), 1.1, prices, context)
            .of_pair(24, 0)
            .size(),
        50);
    expect_within(
        run("ptas", {Problem::msd, ClusteringInstance{rings(50, {0, 10}), 2}}, 1, {"epsilon=0.25"}),
        4, 1.25);
}

TEST(Separators, AreTheLinesThroughTheMiddleThirdOfTheLongerSide) {
    const Metric metric = plane_metric({0, 0, 1, 2, 1, 4, 0, 4, 2, 5, 0, 7, 1, 9});
    const engines::Separators separators =
        engines::plane_separators(metric.coordinates().value_or(Coordinates{}));
    using engines::PointMask;
    EXPECT_THAT(separators(PointMask::first(7)),
                testing::ElementsAre(engines::Separator{PointMask::first(2)},
                                     engines::Separator{PointMask::first(4)},
                                     engines::Separator{PointMask::first(5)}));
    EXPECT_THAT(separators(PointMask::first(1)), testing::IsEmpty());
}

}  // namespace
}  // namespace circa::test
