#include "core/run/verify.hpp"
#include "plugins/all/mixed_samples.hpp"
#include "search/checks.hpp"
#include "support/lowered_thresholds.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

/// Places lie on a coarse grid, so that many distances are equal or 0.
host::Input random_market(Random& random) {
    const Index side = random.pick(std::array{3, 30});
    std::string clients = "x,y,demand\n";
    for (Index left = 1 + random.below(12); left > 0; --left) {
        clients +=
            fmt::format("{},{},{}\n", random.below(side), random.below(side), random.below(5));
    }
    std::string sites = "x,y,rival,attraction,required,price,region\n";
    for (Index site = 0, count = 2 + random.below(8); site < count; ++site) {
        const bool is_rival = site == 0 || random.chance(0.15);
        sites += fmt::format(
            "{},{},{},{},{},{},r{}\n", random.below(side), random.below(side),
            is_rival ? "yes" : "", random.pick(std::array{0.0, 1.0, 1.0, 1.0, 2.5, 7.0, 1e60}),
            int{!is_rival && random.chance(0.08)}, random.below(5), random.below(2));
    }
    Texts options{{"decay", random.chance(0.5) ? "power" : "exponential"},
                  {"beta", random.pick(std::array{"0", "0.3", "1", "2", "40", "400"})}};
    options[random.chance(0.3) ? "budget" : "k"] = std::to_string(1 + random.below(4));
    if (options.contains("budget")) {
        options["budget"].insert(0, "price=");
    }
    if (random.chance(0.25)) {
        options["open-per"] = random.chance(0.5) ? "region=1.." : "region=..1";
    }
    if (random.chance(0.25)) {
        options["max-distance"] = std::to_string(side / 2);
    }
    return input_of("capture", {{"data", clients}, {"facilities", sites}}, options);
}

double least_loss(const host::Input& input) {
    const Index sites = input.instance.facility().facility_count();
    double least = infinity;
    for (unsigned set = 0; set < 1U << static_cast<unsigned>(sites); ++set) {
        Solution plan{std::vector<Index>(input.instance.size(), outlier)};
        for (Index site = 0; site < sites; ++site) {
            if ((set >> site & 1U) != 0) {
                plan.open.push_back(site);
            }
        }
        const host::Verified priced = host::evaluate(input.problem, input.instance, plan);
        least = priced.broken_rules.empty() ? std::min(least, priced.objective) : least;
    }
    return least;
}

TEST(Capture, TheExactSolverProvesTheOptimum) {
    const std::shared_ptr<host::Registry> registry = registry_with();
    for (int seed = 0; seed < (engines::checks_enabled ? 150 : 1500) && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const host::Input input = random_market(random);
        expect_nearly_proved(host::solve(registry, input, {.threads = 1 + seed % 2}),
                             least_loss(input));
    }
}

TEST(Capture, RoundedPullsGiveTrueBounds) {
    with_lowered_thresholds({{"exact_pulls", 4}}, 100, [&](Random& random) {
        const host::Input input = random_market(random);
        expect_truthful(run("capture/exact", input.instance), least_loss(input));
    });
}

double loss_with(const std::string& sites, Texts options) {
    options["k"] = "1";
    return run("capture/exact", input_of("capture",
                                         {{"data", "x,y,demand\n0,0,12\n"},
                                          {"facilities", "x,y,attraction,rival\n" + sites}},
                                         options)
                                    .instance)
        .objective;
}

TEST(Capture, SharesAreThoseCountedByHand) {
    EXPECT_NEAR(loss_with("2,0,1,1\n1,0,2,0\n", {}), 12.0 / 9, 1e-12);
    EXPECT_NEAR(loss_with("2,0,1,1\n1,0,1,0\n", {{"decay", "exponential"}, {"beta", "1"}}),
                12 / (1 + std::exp(1.0)), 1e-12);
    EXPECT_EQ(loss_with("2,0,1,1\n0,0,1,0\n", {}), 0);
    EXPECT_EQ(loss_with("0,0,1,1\n1,0,9,0\n", {}), 12);
    EXPECT_NEAR(loss_with("0,0,1,1\n0,0,3,0\n", {}), 3, 1e-12);
    // Both pulls are below 1e-4000.
    EXPECT_NEAR(loss_with("10000,0,1,1\n0,10000,2,0\n", {{"decay", "exponential"}, {"beta", "1"}}),
                4, 1e-9);
}

}  // namespace
}  // namespace circa::test
