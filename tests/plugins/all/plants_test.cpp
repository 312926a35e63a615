/// The exact solvers with plants, under random mixes of all rules and options, against brute force.
#include "core/run/verify.hpp"
#include "plugins/all/mixed_samples.hpp"
#include "search/checks.hpp"
#include "support/lowered_thresholds.hpp"

#include <fmt/format.h>
#include <numeric>

namespace circa::test {
namespace {

/// Their capacities are often just enough, and some of them cannot reach some sites.
host::Sample with_plants(host::Sample sample, const FacilityInstance& sites, Random random) {
    const double demand = std::accumulate(sites.demand.begin(), sites.demand.end(), 0.0);
    const Index count = 1 + random.below(3);
    const double unreached = random.pick(std::array{0.0, 0.0, 0.0, 0.3});
    const Index dearest = random.pick(std::array{1, 30});
    std::string& plants = sample.files["plants"] = "id,capacity,unit_cost,opening_cost,required\n";
    std::string& inbound = sample.files["inbound-costs"] = "plant,facility,cost\n";
    for (Index plant = 0; plant < count; ++plant) {
        const double capacity = std::ceil(
            demand * random.pick(std::array{0.5, 1.0, 1.0, 1.5, 1.5, 2.0, 2.0, 5.0}) / count);
        plants += fmt::format("p{},{},{},{},{}\n", plant, random.chance(0.1) ? infinity : capacity,
                              random.below(3), random.below(dearest), int{random.chance(0.15)});
        for (Index site = 0; site < sites.facility_count(); ++site) {
            inbound += fmt::format("p{},{},{}\n", plant, sites.facility_id(site),
                                   random.chance(unreached) ? infinity : random.below(8));
        }
    }
    return sample;
}

double least_unsplit_cost_with(const Plants& plants, const host::Input& plain) {
    std::map<std::vector<double>, double> supply_costs;
    double least = infinity;
    host::sampling_for(plain.problem)
        .for_each_solution(plain.problem, plain.instance, [&](const Solution& solution) {
            const host::Verified plan = host::evaluate(plain.problem, plain.instance, solution);
            if (plan.broken_rules.empty() && plan.objective < least) {
                std::vector<double> loads(plants.site_count);
                for (const host::OpenFacility& site : plan.facilities) {
                    loads[site.index] = site.load;
                }
                if (!supply_costs.contains(loads)) {
                    supply_costs[loads] = least_supply_cost(plants, loads);
                }
                least = std::min(least, plan.objective + supply_costs[loads]);
            }
        });
    return least;
}

class WithPlants : public testing::TestWithParam<const char*> {
protected:
    struct Case {
        host::Input input;
        std::optional<double>
            optimum{};  ///< Unless the numbers are too odd for the simplex method.
    };

    /// Nothing if its options do not go together.
    std::optional<Case> case_for(int seed) {
        const host::Sample sample = sample_for(problem_, seed, *registry_, false);
        try {
            const host::Input plain = host::read_sample(problem_, sample, *registry_);
            Case made{host::read_sample(
                problem_, with_plants(sample, plain.instance, Random(seed, 3)), *registry_)};
            if (has_plain_numbers(plain.instance.facility())) {
                made.optimum =
                    problem_.has(CIRCA_PROBLEM_SPLITS_DEMAND)
                        ? least_split_cost_under_rows(made.input.instance)
                        : least_unsplit_cost_with(made.input.instance.extras().plants, plain);
            }
            return made;
        } catch (const Refusal&) {
            return std::nullopt;
        }
    }

    std::shared_ptr<host::Registry> registry_ = registry_with();
    host::ProblemEntry problem_ = registry_->problem(GetParam());
};

TEST_P(WithPlants, TheExactSolverProvesTheOptimum) {
    constexpr int samples = engines::checks_enabled ? 150 : 1000;  // Those builds are slow.
    int solvable = 0;
    for (int seed = 0; seed < samples && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const std::optional<Case> made = case_for(seed);
        if (!made) {
            continue;
        }
        const host::Result result = within_allowed_loads(host::solve(
            registry_, made->input, {.threads = 1 + seed % 2, .call = {.time_limit = 20}}));
        EXPECT_EQ(result.stopped, host::Stopped::finished);
        if (made->optimum && *made->optimum > 0) {
            expect_nearly_proved(result, *made->optimum);
            solvable += result.solution ? 1 : 0;
        }
    }
    EXPECT_GT(solvable, samples / 30);
}

/// These paths may give up the proof, and so are interrupted.
TEST_P(WithPlants, ThePathsForLargeInputClaimNothingFalse) {
    with_lowered_thresholds(
        {{"usual_arcs", 8}}, engines::checks_enabled ? 30 : 100, [&](Random& random) {
            if (const std::optional<Case> made = case_for(random.below(1'000'000));
                made && made->optimum) {
                const host::Result result =
                    run_briefly(problem_.name + "/exact", made->input.instance, 1);
                EXPECT_LE(result.lower_bound, *made->optimum * (1 + 1e-9));
                EXPECT_TRUE(result.status != Status::infeasible || made->optimum == infinity);
            }
        });
}

INSTANTIATE_TEST_SUITE_P(All, WithPlants, testing::Values("uflp", "ucflp", "cflp"));

}  // namespace
}  // namespace circa::test
