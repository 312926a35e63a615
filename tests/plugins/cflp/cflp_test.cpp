#include "capacitated/ascent.hpp"
#include "capacitated/first_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "linear/linear_program.hpp"
#include "support/capacity_instances.hpp"
#include "support/instances.hpp"
#include "support/lowered_thresholds.hpp"

namespace circa::test {
namespace {

using testing::HasSubstr;

/// By the simplex method, which shares nothing with the solver's flows.
double least_service(const CapacityRules& rules, const std::vector<Index>& open) {
    const Index clients = rules.sites.client_count();
    std::vector<double> lower(clients, 1);
    std::vector<double> upper(clients, 1);
    for (const Index site : open) {
        lower.push_back(rules.least_load[site]);
        upper.push_back(rules.sites.capacity[site]);
    }
    engines::LinearProgram program([] { return false; });
    program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
    engines::LinearProgram::Vectors columns;
    std::vector<double> costs;
    for (Index client = 0; client < clients; ++client) {
        for (Index i = 0; i <= size_of(open); ++i) {
            const double cost =
                i < size_of(open) ? rules.costs[client][open[i]] : rules.unserved[client];
            if (cost < infinity) {
                columns.add(client);
                if (i < size_of(open) && rules.sites.demand[client] > 0) {
                    columns.add(clients + i, rules.sites.demand[client]);
                }
                columns.finish_vector();
                costs.push_back(cost);
            }
        }
    }
    program.add_columns(columns, costs);
    return !costs.empty() && program.solve() ? program.objective() : infinity;
}

double least_split_cost(const Instance& instance) {
    const CapacityRules rules(instance);
    double least = infinity;
    rules.for_each_open_set([&](const std::vector<Index>& open) {
        double cost = least_service(rules, open);
        std::ranges::for_each(open, [&](Index site) { cost += rules.sites.opening_cost[site]; });
        least = std::min(least, cost);
    });
    return least;
}

class Cflp : public OnThreads {};
CIRCA_ON_THREADS(Cflp);

TEST_P(Cflp, ProvesTheOptimumWithEveryOption) {
    int solvable = 0;
    for (int trial = 0; trial < 250; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial, threads());
        const host::Input input = random_capacity_input("cflp", random, 14, 6);
        const double optimum = least_split_cost(input.instance);
        const host::Result result = run("cflp/exact", input.instance, threads());
        ASSERT_EQ(result.status, optimum < infinity ? Status::optimal : Status::infeasible);
        if (optimum < infinity) {
            ++solvable;
            EXPECT_NEAR(result.objective, optimum, 1e-7 * (1 + optimum));
        }
    }
    EXPECT_GT(solvable, 120);
}

TEST(CflpParts, AnyPricesGiveABoundAndDecidingKeepsAnOptimum) {
    using namespace engines::capacitated;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_capacity_input("cflp", random, 10, 5);
        const double optimum = least_split_cost(input.instance);
        if (optimum == infinity) {
            continue;
        }
        const Model model = *build_model(Task(input.instance, Demands::splittable), patient_host(),
                                         {trial % 3 == 0 ? 1 : 1000});
        Relaxation relaxation(model);
        ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
        for (int round = 0; round < 3; ++round) {
            Ascent ascent(relaxation, first_prices(model), 0.3, 3);
            ascent.ascend(random.below(80), optimum + 1, patient_host());
            ASSERT_LE(ascent.bound(), optimum + 1e-6);
            ASSERT_TRUE(relaxation.tighten(ascent.prices(), optimum + 1e-5));
        }
    }
}

TEST(CflpDegenerate, InAnyUnitsItIsNeverWorseThanWithoutSplitsAndProvesItsPlan) {
    for (int trial = 0; trial < 600; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Sites sites = host::degenerate_sites(
            (option::max_open | option::forbidden_pairs | option::required) & random.bits(),
            random);
        const double unsplit = brute_force(sites);
        const host::Result result = run("cflp/exact", {"cflp", sites.view()});
        expect_truthful(result, std::min(unsplit, result.objective));
        EXPECT_LE(result.objective, unsplit * (1 + 1e-7));
        EXPECT_EQ(result.status, result.solution ? Status::optimal : Status::infeasible);
    }
}

class CflpRules : public testing::Test {
protected:
    host::Input input_ =
        input_of("cflp", {{"data", "id,x,y,demand\na,0,0,8\nb,3,0,2\n"},
                          {"facilities", "id,x,y,capacity,opening_cost\nP,0,0,6,1\nQ,3,0,6,1\n"}});

    std::string fault_of(std::vector<Share> shares) const {
        return thrown<host::InvalidSolution>([&] {
            verified_by_problem(input_.instance,
                                {.assignment = {0, 1}, .shares = std::move(shares)});
        });
    }
};

TEST_F(CflpRules, AClientIsAssignedToItsLargestShare) {
    const host::Result result = run("cflp/exact", input_.instance);
    EXPECT_EQ(result.objective, 2 + 2 * 3);
    EXPECT_THAT(result.solution->assignment, testing::ElementsAre(0, 1));
    using testing::FieldsAre;
    EXPECT_THAT(
        result.solution->shares,
        testing::ElementsAre(FieldsAre(0, 0, 0.75), FieldsAre(0, 1, 0.25), FieldsAre(1, 1, 1)));
}

TEST_F(CflpRules, TheVerifierTrustsNoShare) {
    EXPECT_THAT(fault_of({}), HasSubstr("site \"P\" has the load 8"));
    EXPECT_THAT(fault_of({{0, 0, 0.5}}), HasSubstr("client \"a\" has shares that add up to 0.5"));
    EXPECT_THAT(fault_of({{0, 0, 0.75}, {0, 1, 0.5}}), HasSubstr("add up to 1.25"));
    EXPECT_THAT(fault_of({{0, 0, 0.5}, {0, 0, 0.5}}), HasSubstr("may have one above 0"));
    EXPECT_THAT(fault_of({{0, 0, NAN}}), HasSubstr("may have one above 0"));
    EXPECT_THAT(fault_of({{0, 0, 1.5}, {0, 1, -0.5}}), HasSubstr("may have one above 0"));
    EXPECT_THAT(fault_of({{0, 2, 1}}), HasSubstr("the site in row 2"));
    EXPECT_THAT(fault_of({{2, 0, 1}}), HasSubstr("the client in row 2"));
    EXPECT_THAT(fault_of({{-1, 0, 1}}), HasSubstr("the client in row -1"));
}

TEST(CflpLargePaths, ThoseThatKeepTheProofMatchBruteForce) {
    const Thresholds thresholds{{"whole_start_pairs", 1}, {"indexed_pairs", 4},
                                {"open_node_bytes", 200}, {"bottleneck_routes", 4},
                                {"first_choices", 3},     {"model_clients", 3},
                                {"work_before_counts", 1}};
    with_lowered_thresholds(thresholds, 150, [](Random& random) {
        const host::Input input = random_capacity_input("cflp", random, 14, 6);
        const double optimum = least_split_cost(input.instance);
        const host::Result result = run("cflp/exact", input.instance, 1 + random.below(2));
        ASSERT_EQ(result.status, optimum < infinity ? Status::optimal : Status::infeasible);
        if (optimum < infinity) {
            EXPECT_NEAR(result.objective, optimum, 1e-7 * (1 + optimum));
        }
    });
}

TEST(CflpLargePaths, ThoseThatLeaveOutPairsClaimNothingFalse) {
    const Thresholds thresholds{{"whole_start_pairs", 1},
                                {"usual_arcs", 20},
                                {"largest_arcs", 30},
                                {"flow_routes", 10},
                                {"flow_routes_per_client", 3}};
    with_lowered_thresholds(thresholds, 150, [](Random& random) {
        const host::Input input = random_capacity_input("cflp", random, 14, 6);
        const double optimum = least_split_cost(input.instance);
        const host::Result result = run_briefly("cflp/exact", input.instance, 1 + random.below(2));
        EXPECT_LE(result.lower_bound, optimum + 1e-7 * (1 + optimum));
        EXPECT_TRUE(result.status != Status::infeasible || optimum == infinity);
        EXPECT_TRUE(!result.solution || optimum < infinity);
    });
}

TEST(CflpLargePaths, CflpAndUcflpDoNotCallEachOtherWithoutEnd) {
    with_lowered_thresholds({{"whole_start_pairs", 1}}, 4, [](Random& /*random*/) {
        const Texts files{{"data", "x,y,demand\n0,0,15\n1,0,1\n2,0,1\n"}};
        const auto solve = [&](const std::string& problem, const char* k) {
            return run(problem + "/exact",
                       input_of(problem, files, {{"capacity", "10"}, {"k", k}}).instance);
        };
        EXPECT_EQ(solve("cflp", "2").status, Status::optimal);
        EXPECT_THAT(solve("ucflp", "2").reason, HasSubstr("needs 15"));
        EXPECT_THAT(solve("cflp", "1").reason, HasSubstr("hold only 10"));
        EXPECT_EQ(solve("ucflp", "1").status, Status::infeasible);
    });
}

}  // namespace
}  // namespace circa::test
