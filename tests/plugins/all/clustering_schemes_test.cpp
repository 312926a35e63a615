/// kcluster, and the schemes for radii and diameters that came after the thesis, against brute
/// force.
#include "support/brute_force.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

double least_largest_diameter(const ClusteringInstance& instance) {
    double least = infinity;
    std::vector<Index> labels;
    const std::function<void(Index, double)> place = [&](Index used, double widest) {
        const Index point = size_of(labels);
        least = point == instance.size() ? widest : least;
        for (Index label = 0; point < instance.size() && label <= std::min(used, instance.k - 1);
             ++label) {
            double wider = widest;
            for (Index other = 0; other < point; ++other) {
                wider = labels[other] == label ? std::max({wider, instance.metric(point, other),
                                                           instance.metric(other, point)})
                                               : wider;
            }
            if (wider < least) {
                labels.push_back(label);
                place(std::max(used, label + 1), wider);
                labels.pop_back();
            }
        }
    };
    place(0, 0);
    return least;
}

/// Of every kind, and then on a grid so small that points coincide and distances tie.
void for_small_instances(int trials, Index most_points,
                         const std::function<void(const ClusteringInstance&)>& check) {
    for (int trial = 0; trial < trials && !testing::Test::HasFailure(); ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Index size = 2 + random.below(most_points - 1);
        std::vector<double> grid(2UL * size);
        std::ranges::generate(grid, [&] { return random.below(3); });
        const Metric metric = trial % 4 == 0
                                  ? plane_metric(grid)
                                  : random_metric(random.pick(all_metric_kinds), size, random);
        check({metric, 1 + random.below(std::min(5, metric.size()))});
    }
}

bool is_plain_metric(const Metric& metric) {
    return metric.symmetric() && metric.triangle_slack() == 0 && metric.connected();
}

TEST(KCluster, IsProvedOnAnyDistancesAndWithinTwoInAMetric) {
    for_small_instances(400, 20, [](const ClusteringInstance& given) {
        const Instance instance("kcluster", given, {});
        const double optimum = least_largest_diameter(given);
        expect_proved(run("exact", instance, 2), optimum);
        const host::Result quick = run("farthest-first", instance);
        expect_truthful(quick, optimum);
        EXPECT_TRUE(!is_plain_metric(given.metric) || quick.objective <= 2 * optimum * (1 + 1e-9));
    });
}

TEST(Gaps, AreExactOrWithinTheirFactor) {
    for_small_instances(200, 9, [](const ClusteringInstance& given) {
        const Instance instance(Problem::msd, given);
        const double optimum = brute_force(Problem::msd, given);
        const host::Result exact = run("gaps", instance, 1, {"epsilon=0"});
        const host::Result rough = run("gaps", instance, 1, {"epsilon=1"});
        expect_truthful(exact, optimum);
        expect_truthful(rough, optimum);
        if (is_plain_metric(given.metric)) {
            expect_proved(exact, optimum);
            expect_within(rough, optimum, 2);
        }
    });
}

TEST(LaterSchemes, KeepTheirFactorsInAMetric) {
    for_small_instances(150, 9, [](ClusteringInstance given) {
        if (!given.metric.symmetric()) {
            return;
        }
        const auto check = [&](Problem problem, const std::string& solver,
                               const std::vector<std::string>& settings, double factor) {
            SCOPED_TRACE(solver);
            const host::Result result = run(solver, Instance(problem, given), 1, settings);
            expect_truthful(result, brute_force(problem, given));
            EXPECT_TRUE(!is_plain_metric(given.metric) ||
                        result.guarantee.cost.value_or(infinity) <= factor);
        };
        check(Problem::msr, "guess-radii", {}, 2.5);
        check(Problem::msr, "random-partition", {"epsilon=4"}, 5.001);
        check(Problem::msd, "primal-dual", {}, 6.546);
        given.power = 2;
        check(Problem::msr, "primal-dual", {}, 11.078);
    });
}

TEST(FromMsd, KeepsAProofThatNothingFits) {
    const host::Input input =
        input_of("msr", {{"data", "a b\nc d\n"}}, {{"format", "edges"}, {"k", "1"}});
    EXPECT_EQ(run("from-msd", input.instance).status, Status::infeasible);
}

}  // namespace

}  // namespace circa::test
