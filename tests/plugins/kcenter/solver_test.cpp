#include "kcenter/exact/patterns.hpp"
#include "support/lowered_thresholds.hpp"
#include "support/site_instances.hpp"

#include <circa/metric_source.hpp>

#include <fmt/format.h>

#include <set>

namespace circa::test {
namespace {

using testing::HasSubstr;

double least_radius(const Instance& instance) {
    return least_over_site_sets(
        instance, [&](std::span<const Index> /*open*/, std::span<const double> costs) {
            std::vector<double> served;
            std::vector<double> optional;
            for (Index client = 0; client < size_of(costs); ++client) {
                (is_fixed(instance, client) ? served : optional).push_back(costs[client]);
            }
            std::ranges::sort(optional);
            optional.resize(std::max(0, size_of(optional) - instance.extras().count("outliers")));
            served.insert(served.end(), optional.begin(), optional.end());
            return served.empty() ? 0 : std::ranges::max(served);
        });
}

host::Input random_kcenter_input(Random& random) {
    const double unit = random.pick(std::array{1.0, 1.0, 1e-9, 1e12});
    Texts options{{"k", std::to_string(1 + random.below(5))}};
    if (random.chance(0.4)) {
        options["outliers"] = std::to_string(random.below(5));
    }
    if (random.chance(0.2)) {
        options["max-distance"] = fmt::format("{}", 6 * unit);
    }
    const Texts files = random_site_files(random, options, unit);
    return input_of("kcenter", files, options);
}

class KCenter : public OnThreads {};
CIRCA_ON_THREADS(KCenter);

TEST_P(KCenter, ProvesTheOptimumWithEveryOption) {
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial, threads());
        const host::Input input = random_kcenter_input(random);
        expect_proved(run("kcenter/exact", input.instance, threads()),
                      least_radius(input.instance));
    }
}

TEST_P(KCenter, FindsTheWitnessesAmongManyClients) {
    for (const Index clients : {1500, 21'000}) {
        Random random(clients, threads());
        const Texts files{{"data", random_plane_text(clients, random)},
                          {"facilities", random_plane_text(7, random)}};
        const host::Input input =
            input_of("kcenter", files, {{"k", "3"}, {"outliers", threads() == 2 ? "4" : "0"}});
        expect_proved(run("kcenter/exact", input.instance, threads()),
                      least_radius(input.instance));
    }
}

TEST(KCenterPatterns, TheTreeOfSitesFindsTheSetsOfAScan) {
    Random random(1);
    const Texts files{{"data", random_plane_text(30, random)},
                      {"facilities", random_plane_text(9000, random)}};
    const host::Input input = input_of("kcenter", files, {{"k", "3"}});
    const engines::SiteCosts costs(input.instance, patient_host());
    ASSERT_NE(costs.site_tree(), nullptr);
    constexpr double radius = 200;
    std::set<std::vector<Index>> all;
    for (Index site = 0; site < costs.site_count(); ++site) {
        std::vector<Index> set = MetricSource::first_points(30);
        std::erase_if(set, [&](Index client) { return costs.cost(client, site) > radius; });
        all.insert(set);
    }
    std::vector<std::vector<Index>> maximal;
    std::ranges::copy_if(all, std::back_inserter(maximal), [&](const auto& set) {
        return std::ranges::count_if(
                   all, [&](const auto& other) { return std::ranges::includes(other, set); }) == 1;
    });
    const auto found =
        kcenter::find_patterns(costs, MetricSource::first_points(30), radius, [] { return false; });
    EXPECT_THAT(found.value_or(kcenter::Patterns()).sets,
                testing::UnorderedElementsAreArray(maximal));
}

TEST(KCenterProblem, SaysWhatIsMissingOrImpossible) {
    const Texts files{{"data", "id,x,y\na,0,0\nb,9,0\n"}, {"facilities", "id,x,y\nP,0,1\nQ,9,3\n"}};
    const auto reason = [&](const Texts& options) {
        return run("kcenter/exact", input_of("pcenter", files, options).instance).reason;
    };
    EXPECT_THAT(thrown([&] { reason({}); }), HasSubstr("kcenter needs -k"));
    EXPECT_THAT(reason({{"k", "2"}, {"max-distance", "2"}}),
                HasSubstr("no site can reach client \"b\""));
    EXPECT_THAT(reason({{"k", "1"}, {"max-distance", "4"}}), HasSubstr("raise -k"));
    EXPECT_THAT(thrown<host::InvalidSolution>([&] {
                    verified_by_problem(input_of("kcenter", files, {{"k", "1"}}).instance,
                                        {{0, outlier}});
                }),
                HasSubstr("it leaves out 1 of the clients"));
}

TEST(KCenterLargePaths, ThoseThatKeepTheProofMatchBruteForce) {
    const Thresholds thresholds{{"tabled_pairs", 4},        {"treeless_sites", 2},
                                {"leaf_rows", 4},           {"measured_sites", 1},
                                {"scanned_pairs", 4},       {"first_witnesses", 2},
                                {"unsuspected_clients", 2}, {"suspects_per_site", 2},
                                {"searched_places", 2},     {"narrow_place_rows", 2}};
    with_lowered_thresholds(thresholds, 400, [](Random& random) {
        const host::Input input = random_kcenter_input(random);
        expect_proved(run("kcenter/exact", input.instance, 1 + random.below(2)),
                      least_radius(input.instance));
    });
}

/// No radius can then be tested, so the plan and the bound are those of the traversal.
TEST(KCenterLargePaths, WithoutRoomForPatternsThePlanIsWithinTwiceTheBound) {
    const Thresholds thresholds{{"pattern_bytes", 1}, {"leaf_rows", 4}};
    with_lowered_thresholds(thresholds, 3, [](Random& random) {
        const host::Input input =
            input_of("kcenter", {{"data", random_plane_text(1500, random)}}, {{"k", "600"}});
        const host::Result result = host::solve(registry_with(), input, {.call = {.gap = 0.501}});
        EXPECT_LE(result.objective, 2.01 * result.lower_bound);
    });
}

}  // namespace
}  // namespace circa::test
