#include "support/lowered_thresholds.hpp"
#include "support/program.hpp"
#include "support/site_instances.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

using testing::HasSubstr;

double least_for_cover(const Instance& instance) {
    const FacilityInstance& given = instance;
    const double share = instance.extras().number("share").value_or(1);
    return least_over_site_sets(
        instance, [&](std::span<const Index> open, std::span<const double> costs) {
            double total = 0;
            double missed = 0;
            for (Index client = 0; client < size_of(costs); ++client) {
                total += given.demand[client];
                missed += costs[client] == infinity ? given.demand[client] : 0;
            }
            if (instance.extras().is_set(CIRCA_OPTION_K_GIVEN)) {
                return missed;
            }
            const bool enough = share < 1 ? missed <= (1 - share + 1e-13) * total
                                          : std::ranges::max(costs) < infinity;
            double cost = enough ? 0 : infinity;
            std::ranges::for_each(open, [&](Index site) { cost += given.opening_cost[site]; });
            return cost;
        });
}

/// Kind 0 has -k, kind 1 a share, and kind 2 neither.
host::Input random_cover_input(Index kind, Random& random) {
    const double unit = random.pick(std::array{1.0, 1.0, 1e-9, 1e12});
    Texts options{{"max-distance", fmt::format("{}", unit * random.below(8))}};
    if (kind == 0) {
        options["k"] = std::to_string(1 + random.below(5));
    } else if (kind == 1) {
        options["share"] = random.pick(std::array{"0", "0.3", "0.5", "0.8", "0.95"});
    }
    if (random.chance(0.3)) {
        options["opening-cost"] = "1";
    }
    const Texts files = random_site_files(random, options, unit);
    return input_of("cover", files, options);
}

class Cover : public OnThreads {};
CIRCA_ON_THREADS(Cover);

TEST_P(Cover, ProvesTheOptimumWithEveryOption) {
    for (int trial = 0; trial < 600; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial, threads());
        const host::Input input = random_cover_input(trial % 3, random);
        expect_proved(run("cover/exact", input.instance, threads()),
                      least_for_cover(input.instance));
    }
}

class CoverProgram : public ProgramTest {};

TEST_F(CoverProgram, SpeaksInThePlannersTerms) {
    write("c.csv", "id,x,y,demand\na,0,0,916\nb,9000,0,84\n");
    write("s.csv", "id,x,y\nP,0,1\n");
    const std::string line = "circa solve cover c.csv --facilities s.csv ";
    EXPECT_THAT(shell(line + "--max-distance 5000 -k 1").out,
                HasSubstr("91.6% of demand within 5000"));
    EXPECT_THAT(shell(line + "--max-distance 5000").out,
                HasSubstr("no site can reach client \"b\""));
    EXPECT_THAT(shell(line + "--max-distance 5000 --share 0.95").out,
                HasSubstr("cover only 91.6% of the demand"));
    EXPECT_EQ(shell(line + "--max-distance 5000 -k 1 --quiet").err, "");
    expect_refusal(line + "-k 1", "cover needs --max-distance");
    expect_refusal(line + "-k 1 --max-distance 5 --share 0.5", "but not both");
}

TEST(CoverLargePaths, TheSearchOnSitesMatchesBruteForce) {
    const Thresholds thresholds{{"tabled_pairs", 4}, {"treeless_sites", 2},
                                {"leaf_rows", 4},    {"uncapped_pairs", 4},
                                {"root_columns", 2}, {"root_columns_per_site", 2},
                                {"pass_columns", 2}, {"pass_columns_per_site", 2},
                                {"priced_pairs", 4}, {"sites_per_open_site", 2}};
    with_lowered_thresholds(thresholds, 200, [](Random& random) {
        const host::Input input = random_cover_input(0, random);
        expect_proved(run("cover/exact", input.instance, 1 + random.below(2)),
                      least_for_cover(input.instance));
    });
}

TEST(CoverLargePaths, TheSearchOnPairsMatchesBruteForce) {
    const Thresholds thresholds{
        {"leaf_rows", 4}, {"plain_cover_entries", 2}, {"dominance_bits", 4}};
    with_lowered_thresholds(thresholds, 200, [](Random& random) {
        const host::Input input = random_cover_input(1 + random.below(2), random);
        expect_proved(run("cover/exact", input.instance, 1 + random.below(2)),
                      least_for_cover(input.instance));
    });
}

TEST(CoverLargePaths, TheProofByLevelsMatchesBruteForce) {
    const Thresholds thresholds{{"columns_per_row", 1}, {"unpriced_cover_entries", 3}};
    with_lowered_thresholds(thresholds, 150, [](Random& random) {
        const Index clients = 4 + random.below(6);
        const double unit = random.pick(std::array{1.0, 1.0, 50.0, 0.37});
        const Index kinds = random.pick(std::array{1, 2, 30});
        std::string text = fmt::format("{} 12\n", clients);
        for (Index site = 0; site < 12; ++site) {
            text +=
                fmt::format("{} 3 {} {} {}\n", unit * (1 + random.below(kinds)), 1 + site % clients,
                            1 + random.below(clients), 1 + random.below(clients));
        }
        const host::Input input =
            input_of("cover", {{"data", text}},
                     {{"format", "rail"}, {"share", random.pick(std::array{"1", "1", "0.7"})}});
        expect_proved(run("cover/exact", input.instance, 1 + random.below(2)),
                      least_for_cover(input.instance));
    });
}

TEST(CoverLargePaths, SamplesGiveAPlanAndClaimNothingFalse) {
    const Thresholds thresholds{{"unsampled_cover_pairs", 6},
                                {"leaf_rows", 4},
                                {"sampled_plan_pairs", 20},
                                {"sampled_bound_pairs", 20}};
    with_lowered_thresholds(thresholds, 80, [](Random& random) {
        const host::Input input = random_cover_input(2, random);
        const double optimum = least_for_cover(input.instance);
        const host::Result result =
            run_briefly("cover/exact", input.instance, 1 + random.below(2), true);
        expect_truthful(result, optimum);
        EXPECT_EQ(result.solution != nullptr, optimum < infinity);
    });
}

TEST(CoverLargePaths, WithoutItsLinearProgramItHasAPlanAndClaimsNothingFalse) {
    const Thresholds thresholds{
        {"simplex_cover_entries", 2}, {"plain_cover_entries", 2}, {"dominance_bits", 4}};
    with_lowered_thresholds(thresholds, 60, [](Random& random) {
        const host::Input input = random_cover_input(1 + random.below(2), random);
        const double optimum = least_for_cover(input.instance);
        const host::Result result = run_briefly("cover/exact", input.instance, 1, true);
        expect_truthful(result, optimum);
        EXPECT_EQ(result.solution != nullptr, optimum < infinity);
    });
}

}  // namespace
}  // namespace circa::test
