#include "clustering/lagrangian_cover.hpp"
#include "clustering/separator_recursion.hpp"
#include "core/metrics/coordinate_metric.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

TEST(FromMsd, DoublesTheFactorInATrueMetric) {
    on_small_instances(
        Problem::msr, 150, 4, 20, [](const ClusteringInstance& instance, double optimum) {
            const host::Result result = run("from-msd", {Problem::msr, instance});
            expect_truthful(result, optimum);
            if (instance.metric.symmetric() && instance.metric.triangle_slack() == 0 &&
                optimum < infinity) {
                EXPECT_NEAR(result.guarantee.cost.value_or(0), std::pow(2, instance.power), 1e-4);
            }
        });
}

TEST(CenterSwaps, AreExactWhenASwapMayReplaceEveryCentre) {
    on_small_instances(
        Problem::msr, 100, 3, 21, [](const ClusteringInstance& instance, double optimum) {
            if (instance.metric.connected()) {
                EXPECT_NEAR(run("swaps", {Problem::msr, instance}, 1, {"size=3"}).objective,
                            optimum, 1e-7 * optimum);
            }
        });
}

/// Figure 2.4, for swaps of one centre: a spider with two legs of q vertices, and a clique of 2q at
/// one leg.
TEST(CenterSwaps, StallInTheCliqueOfTheThesis) {
    constexpr Index q = 4;
    constexpr Index k = 2 * q + 1;
    std::vector<std::pair<Index, Index>> edges{{q + 1, k}};
    Solution start{std::vector<Index>(k), {0}};
    for (Index vertex = 1; vertex < k; ++vertex) {
        edges.emplace_back(vertex % q == 1 ? 0 : vertex - 1, vertex);
        for (Index other = 1; other < vertex; ++other) {
            edges.emplace_back(k - 1 + other, k - 1 + vertex);
        }
        start.assignment.push_back(vertex);
        start.centers.push_back(k - 1 + vertex);
    }
    std::string text;
    for (const auto& [a, b] : edges) {
        text += std::to_string(a + 1) + " " + std::to_string(b + 1) + " 1\n";
    }
    const host::Input input = input_of(
        "msr",
        {{"data", std::to_string(2 * k - 1) + " " + std::to_string(edges.size()) + " 1\n" + text}},
        {{"format", "pmed"}, {"k", std::to_string(k)}});
    EXPECT_EQ(host::solve(registry_with(), input, {.solver = "swaps", .call = {.first = start}})
                  .objective,
              q);
    EXPECT_EQ(run("exact", input.instance).objective, 1);
}

TEST(SeparatorDp, IsExactInTheOtherNorms) {
    for (int seed = 0; seed < 120; ++seed) {
        Random random(seed);
        const host::PointSet points =
            random_points(2 + random.below(9), 2, seed % 3 == 0 ? 4 : 100, true, random);
        const ClusteringInstance instance{
            host::coordinate_metric(
                points, seed % 2 == 0 ? host::Formula::manhattan : host::Formula::chebyshev),
            1 + random.below(points.size())};
        expect_proved(run("separator-dp", {Problem::msr, instance}),
                      brute_force(Problem::msr, instance));
    }
}

/// Thirteen pairs stand one above the other, and the first line in the middle third cuts them all.
TEST(SeparatorDp, IsExactWhereALineCutsMoreBallsThanTheCap) {
    constexpr Index pairs = 13;
    host::PointSet points{{-1000, 0, 1000, 0}, 2};
    for (Index pair = 0; pair < pairs; ++pair) {
        points.values.insert(points.values.end(), {0, 100.0 * pair, 1, 100.0 * pair});
    }
    for (const host::Formula formula :
         {host::Formula::euclidean, host::Formula::manhattan, host::Formula::chebyshev}) {
        const ClusteringInstance instance{host::coordinate_metric(points, formula), pairs + 2};
        expect_proved(run("separator-dp", {Problem::msr, instance}), pairs);
    }
}

TEST(SeparatorDp, TheCapOnCutClustersBinds) {
    // Three pairs, and a separator that cuts every pair of the whole set, and else splits off one
    // point.
    std::vector<engines::Candidate> candidates(3, {1});
    for (Index point = 0; point < 6; ++point) {
        candidates[point % 3].members.add(point);
    }
    const auto separators = [](const engines::PointMask& set) {
        const engines::PointMask low = set & engines::PointMask::first(3);
        const engines::PointMask cut =
            low.empty() || low == set ? set & engines::PointMask::first(set.lowest() + 1) : low;
        return cut == set ? std::vector<engines::Separator>()
                          : std::vector(1, engines::Separator{cut});
    };
    const ClusteringInstance instance{plane_metric(std::vector<double>(12)), 3};
    circa_context host{};
    host.should_stop = [](void*) { return 0; };
    host.state_bound = [](void*, double) {};
    const auto solved = [&](Index cap) {
        return engines::SeparatorRecursion(
                   separators, [&](const auto&, double) { return candidates; },
                   {std::vector<double>(6)}, cap, Context(host))
            .improve(instance, 0, 1, 10)
            .has_value();
    };
    EXPECT_TRUE(solved(3));
    EXPECT_FALSE(solved(2));
}

TEST(PrimalDual, MergingJoinsTheCheapestGroupToReachK) {
    const Metric metric = plane_metric({0, 0, 1, 0, 100, 0, 105, 0});
    const engines::BallTable table(metric, patient_host());
    std::vector<engines::Selected> many;
    for (const Index point : {0, 1, 2, 3}) {
        many.push_back({{point, 0}, {point}, {point}});
    }
    const std::vector<engines::Selected> few{{{0, 1}, {0, 1}, {0, 1}}, {{2, 5}, {2, 3}, {2, 3}}};
    const engines::CoverPricing radii{
        [](const engines::HeldPoints& held) { return held.ball.radius; }, {}};
    const auto merged = merge_families(metric, table, many, few, 3, radii)
                            .value_or(std::vector<engines::HeldPoints>());
    ASSERT_EQ(merged.size(), 3);
    EXPECT_EQ(merged[0].ball.radius + merged[1].ball.radius + merged[2].ball.radius, 1);
}

}  // namespace
}  // namespace circa::test
