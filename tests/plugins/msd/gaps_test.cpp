#include "msd/exact/gaps/point_sets.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

#include <numeric>

namespace circa::test {
namespace {

using namespace circa::msd;

Runs random_runs(Index size, Random& random) {
    Runs runs;
    for (Index begin = random.below(20); begin < size;
         begin = runs.back().end + 1 + random.below(9)) {
        runs.push_back({begin, std::min(size, begin + 1 + random.below(200))});
    }
    return runs;
}

std::vector<double> falling_gaps(std::vector<double> places) {
    std::ranges::sort(places);
    std::adjacent_difference(places.begin(), places.end(), places.begin());
    places.erase(places.begin());
    std::ranges::sort(places, std::greater());
    return places;
}

/// The list starts the true one, and nothing wider than it says is left out.
void expect_widest(const WidestGaps& found, const std::vector<double>& all) {
    for (std::size_t i = 0; i < found.gaps.size(); ++i) {
        ASSERT_EQ(found.gaps[i].width(), all[i]);
    }
    EXPECT_GE(found.narrower, all[found.gaps.size()]);
}

TEST(SetGeometry, AgreesWithAPassOverAllPoints) {
    constexpr Index size = 700;
    int splits = 0;
    for (std::size_t trial = 0; trial < 24; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const std::array kinds{MetricKind::plane, MetricKind::grid, MetricKind::rounded,
                               MetricKind::line};
        const SearchData data({random_metric(kinds[trial % kinds.size()], size, random), 2},
                              patient_host());
        const Metric& metric = data.instance.metric;
        SetGeometry geometry(data, [](double /*work*/) {});
        const Runs set = random_runs(size, random);
        const std::vector<Index> members = geometry.members(set);
        const FarthestPair ends = geometry.diameter(set);
        ASSERT_EQ(ends.distance, farthest_pair(metric, members).distance);
        ASSERT_EQ(ends.distance, metric(ends.a, ends.b));
        const std::vector<double> places = metric.distances(ends.a, members);
        for (const Index count : {2, 16, 64}) {
            const WidestGaps found = geometry.widest_gaps(set, ends, count);
            expect_widest(found, falling_gaps(places));
            for (const Gap& gap : found.gaps) {
                std::array<std::vector<Index>, 2> expected;
                for (std::size_t i = 0; i < members.size(); ++i) {
                    expected.at(places[i] > gap.low ? 1 : 0).push_back(members[i]);
                }
                const std::array sides = geometry.split(set, ends.a, gap);
                ASSERT_EQ(geometry.members(sides[0]), expected[0]);
                ASSERT_EQ(geometry.members(sides[1]), expected[1]);
                ++splits;
            }
        }
    }
    EXPECT_GT(splits, 200);
}

class MsdGaps : public OnThreads {};
CIRCA_ON_THREADS(MsdGaps);

TEST_P(MsdGaps, ThePlainSumMatchesBruteForce) {
    on_small_instances(
        Problem::msd, 300, 8, 7 + threads(),
        [](const ClusteringInstance& instance, double optimum) {
            expect_proved(run("msd/exact", {Problem::msd, instance}, threads()), optimum);
        },
        [](ClusteringInstance& instance) { instance.power = 1; });
}

TEST_P(MsdGaps, OnALineItLeavesOutTheWidestGapsThatPayForACluster) {
    constexpr Index k = 40;
    Random random(threads());
    std::vector<double> places(1500);
    std::vector<double> coordinates;
    for (double& place : places) {
        place = random.uniform(0, 1000);
        coordinates.insert(coordinates.end(), {place, 0});
    }
    const std::vector<double> gaps = falling_gaps(places);
    for (const double opening_cost : {0.0, gaps[k / 2]}) {
        double optimum = std::ranges::max(places) - std::ranges::min(places) + opening_cost;
        for (const double gap : std::span(gaps).first(k - 1)) {
            optimum -= std::max(0.0, gap - opening_cost);
        }
        const ClusteringInstance instance{
            .metric = plane_metric(coordinates), .k = k, .opening_cost = opening_cost};
        expect_proved(run("msd/exact", {Problem::msd, instance}, threads()), optimum);
    }
}

}  // namespace
}  // namespace circa::test
