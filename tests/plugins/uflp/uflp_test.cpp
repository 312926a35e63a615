#include "support/lowered_thresholds.hpp"
#include "support/site_instances.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

using testing::HasSubstr;

double least_cost(const Instance& instance) {
    const FacilityInstance& given = instance;
    const std::optional<double> unserved = instance.extras().number("unserved-cost");
    return least_over_site_sets(instance, [&](std::span<const Index> open,
                                              std::span<const double> costs) {
        double sum = size_of(open) < instance.extras().count("min-open") ? infinity : 0;
        std::ranges::for_each(open, [&](Index site) { sum += given.opening_cost[site]; });
        for (Index client = 0; client < size_of(costs); ++client) {
            const bool optional = unserved && !is_fixed(instance, client);
            sum += std::min(costs[client], optional ? *unserved * given.demand[client] : infinity);
        }
        return sum;
    });
}

/// With `is_plain` it has coordinates, and no column that could forbid a pair.
host::Input random_input(Random& random, bool is_plain = false) {
    const double unit = random.pick(std::array{1.0, 1.0, 1.0, 1e-9, 1e12, 1e60});
    Texts options;
    const auto now_and_then = [&](double chance, const char* name, auto value) {
        if (random.chance(chance)) {
            options[name] = fmt::format("{}", value);
        }
    };
    now_and_then(0.6, "k", 1 + random.below(5));
    now_and_then(0.25, "min-open", random.below(5));
    now_and_then(0.25, "unserved-cost", unit * random.below(8));
    now_and_then(0.25, "max-distance", unit * (2 + random.below(6)));
    now_and_then(0.15, "rate", random.pick(std::array{0.0, 0.3, 2.0}));
    now_and_then(0.15, "opening-cost", unit * random.below(9));
    now_and_then(0.15, "unweighted", "");
    now_and_then(0.15, "round", "down");
    const Texts files = is_plain
                            ? random_metric_files(random, {}, random.pick(std::array{4, 12, 1000}))
                            : random_site_files(random, options, unit);
    return input_of("uflp", files, options);
}

class Uflp : public OnThreads {};
CIRCA_ON_THREADS(Uflp);

TEST_P(Uflp, ProvesTheOptimumWithEveryOption) {
    for (int trial = 0; trial < 500; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial, threads());
        const host::Input input = random_input(random);
        expect_proved(run("uflp/exact", input.instance, threads()), least_cost(input.instance));
    }
}

/// Random costs leave a gap at the root, so these need the tree.
TEST_P(Uflp, ProvesTheOptimumByBranching) {
    for (int trial = 0; trial < 12; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial, threads());
        constexpr Index sites = 12;
        constexpr Index clients = 60;
        std::string text = fmt::format("{} {}\n", sites, clients);
        for (Index site = 0; site < sites; ++site) {
            text += fmt::format("1 {}\n", 300 + random.below(50));
        }
        for (Index cell = 0; cell < clients * sites; ++cell) {
            const double cost = trial % 2 == 0 ? random.below(100) : random.uniform(0, 100);
            text += fmt::format("{}{}", cell % sites == 0 ? "\n1 " : " ", cost);
        }
        const host::Input input = input_of("uflp", {{"data", text}},
                                           {{"format", "orlib"}, {"k", std::to_string(2 + trial)}});
        const double optimum = least_cost(input.instance);
        for (const char* thresholds : {"sites_per_part=1 work_before_parts=0", ""}) {
            set_variable("CIRCA_THRESHOLDS", thresholds);
            expect_proved(run("uflp/exact", input.instance, threads()), optimum);
        }
    }
}

TEST_P(Uflp, FindsTheMediansOfManyClients) {
    Random random(threads());
    const Texts files{{"data", random_plane_text(3000, random)},
                      {"facilities", random_plane_text(9, random)}};
    const host::Input input = input_of("kmedian", files, {{"k", "4"}});
    expect_proved(run("uflp/exact", input.instance, threads()), least_cost(input.instance));
}

TEST(UflpLocalSearch, IsTruthfulAndMostlyOptimal) {
    int feasible = 0;
    int optimal = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_input(random);
        const double optimum = least_cost(input.instance);
        const host::Result result = run("uflp/local-search", input.instance);
        expect_truthful(result, optimum);
        constexpr double single_precision = 1e30;  // Its models cannot tell larger costs apart.
        feasible += optimum < single_precision ? 1 : 0;
        optimal += optimum < single_precision && result.objective <= optimum * (1 + 1e-6) ? 1 : 0;
    }
    EXPECT_GT(optimal, 0.95 * feasible);
}

TEST(UflpProblem, ChargesEachClientItsOwnUnservedCost) {
    const Texts files{{"data", "id,x,y,demand,unserved_cost\na,0,0,2,1\nb,9,0,3,100\n"},
                      {"facilities", "id,x,y\nP,5,0\n"}};
    expect_proved(run("uflp/exact", input_of("uflp", files).instance), 2 * 1 + 3 * 4);
    expect_proved(run("uflp/exact", input_of("uflp", files, {{"unserved-cost", "0.5"}}).instance),
                  2.5);
}

TEST(UflpProblem, SaysWhatIsImpossible) {
    const Texts files{{"data", "id,x,y\na,0,0\nb,9,0\n"}, {"facilities", "id,x,y\nP,0,1\nQ,9,3\n"}};
    const auto reason = [&](const Texts& options) {
        return run("uflp/exact", input_of("pmedian", files, options).instance).reason;
    };
    EXPECT_THAT(reason({{"max-distance", "2"}}), HasSubstr("no site can reach client \"b\""));
    EXPECT_THAT(reason({{"k", "1"}, {"max-distance", "4"}}), HasSubstr("raise -k"));
    EXPECT_THAT(reason({{"min-open", "3"}}), HasSubstr("there are only 2"));
    const auto broken = [&](const Texts& options, const Solution& solution) {
        return thrown<host::InvalidSolution>(
            [&] { verified_by_problem(input_of("uflp", files, options).instance, solution); });
    };
    EXPECT_THAT(broken({}, {{0, outlier}}), HasSubstr("client \"b\" is not served"));
    EXPECT_THAT(broken({{"min-open", "2"}}, {{0, 0}}), HasSubstr("at least 2 must open"));
    EXPECT_THAT(thrown([&] { input_of("ucflp", files); }), HasSubstr("the problem is uflp"));
}

TEST(UflpLargePaths, MergedClientsClaimNothingFalse) {
    const Thresholds thresholds{{"unmerged_rows", 4},
                                {"groups_per_site", 1},
                                {"fewest_groups", 4},
                                {"shortest_run", 1},
                                {"leaf_rows", 8}};
    with_lowered_thresholds(thresholds, 300, [](Random& random) {
        const host::Input input = random_input(random, true);
        expect_proved(run("uflp/exact", input.instance, 1 + random.below(2)),
                      least_cost(input.instance));
    });
}

TEST(UflpLargePaths, DenseSwapsKeepEveryOption) {
    const Thresholds thresholds{{"fewest_dense_cells", 2},
                                {"product_dimensions", 1},
                                {"dense_cells", 20},
                                {"dense_width", 4},
                                {"dense_columns_per_site", 2}};
    with_lowered_thresholds(thresholds, 400, [](Random& random) {
        const host::Input input = random_input(random, random.chance(0.7));
        const double optimum = least_cost(input.instance);
        expect_proved(run("uflp/exact", input.instance, 1 + random.below(2)), optimum);
        expect_truthful(run("uflp/local-search", input.instance), optimum);
    });
}

/// The table holds a fifth of the sites, so the medoids must come from the rounds of candidates.
TEST(UflpLargePaths, CandidatesFindTheMedoidsOfClearGroupsInManyDimensions) {
    constexpr Index dimension = 21;
    Random random(1);
    std::string points;
    for (Index point = 0; point < 300; ++point) {
        for (Index axis = 0; axis < dimension; ++axis) {
            points += fmt::format("{:.3f}{}", random.uniform() + (axis == point % 3 ? 4 : 0),
                                  axis + 1 < dimension ? " " : "\n");
        }
    }
    for (const char* metric : {"euclidean", "cosine"}) {
        const host::Input input =
            input_of("uflp", {{"data", points}}, {{"k", "3"}, {"metric", metric}});
        const double optimum = run("uflp/exact", input.instance).objective;
        set_variable("CIRCA_THRESHOLDS",
                     "fewest_dense_cells=1 dense_cells=18000 kept_coordinates=1");
        EXPECT_NEAR(run("uflp/local-search", input.instance, 2).objective, optimum, 1e-6 * optimum);
        set_variable("CIRCA_THRESHOLDS", "");
    }
}

TEST(UflpLargePaths, MatchBruteForce) {
    const Thresholds thresholds{{"tabled_pairs", 4}, {"treeless_sites", 2},
                                {"leaf_rows", 4},    {"uncapped_pairs", 4},
                                {"root_columns", 2}, {"root_columns_per_site", 2},
                                {"pass_columns", 2}, {"pass_columns_per_site", 2},
                                {"priced_pairs", 4}, {"sites_per_open_site", 2}};
    with_lowered_thresholds(thresholds, 300, [](Random& random) {
        const host::Input input = random_input(random);
        expect_proved(run("uflp/exact", input.instance, 1 + random.below(2)),
                      least_cost(input.instance));
    });
}

}  // namespace
}  // namespace circa::test
