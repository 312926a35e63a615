#include "msr/exact/first_order/dive.hpp"
#include "msr/exact/first_order/first_order_node.hpp"
#include "msr/exact/node_solver.hpp"
#include "msr/exact/pricing.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"

#include <circa/metric_source.hpp>

#include <numeric>

namespace circa::test {
namespace {

using namespace circa::msr;

TEST(ZeroOneProgram, ApproachesTheOptimumOfTheSimplexMethod) {
    constexpr Index rows = 30;
    for (int trial = 0; trial < 20; ++trial) {
        Random random(trial);
        ZeroOneProgram first_order(std::vector<ZeroOneProgram::Row>(rows, {1, true}));
        engines::LinearProgram::Vectors columns;
        std::vector<double> costs;
        for (Index column = 0; column < 2 * rows; ++column) {
            for (Index row = 0; row < rows; ++row) {
                if (row == column % rows || random.chance(0.2)) {
                    first_order.add_entry(row);
                    columns.add(row);
                }
            }
            first_order.finish_column(costs.emplace_back(random.uniform(1, 2)));
            columns.finish_vector();
        }
        engines::LinearProgram exact([] { return false; });
        exact.add_rows({.starts = std::vector<int>(rows + 1)}, std::vector(rows, 1.0),
                       std::vector(rows, infinity));
        exact.add_columns(columns, costs);
        ASSERT_TRUE(exact.solve());

        ZeroOneProgram::Point point{std::vector<double>(costs.size()), std::vector<double>(rows)};
        for (int restart = 0; restart < 100; ++restart) {
            first_order.improve(point, 200, 10);
        }
        EXPECT_NEAR(std::reduce(point.prices.begin(), point.prices.end()), exact.objective(), 0.02);
        EXPECT_GT(std::ranges::min(first_order.reduced_costs(point.prices)), -0.01);
        EXPECT_GT(std::ranges::min(first_order.surpluses(point.weights)), -0.05);
    }
}

circa_context verifying_host(ClusteringInstance& instance) {
    circa_context context{};
    context.self = &instance;
    context.should_stop = [](void* /*self*/) { return 0; };
    context.submit = [](void* self, const circa_solution* solution, double* cost) -> circa_code {
        *cost = verified_by_problem({Problem::msr, *static_cast<ClusteringInstance*>(self)},
                                    Solution::from_abi(*solution))
                    .objective;
        return CIRCA_OK;
    };
    return context;
}

/// A search from one large ball, without heuristics, whose root has an estimate. The solver itself
/// estimates only programs that are far too large to check.
struct FirstOrderSearch {
    explicit FirstOrderSearch(ClusteringInstance instance) {
        const circa_context host = verifying_host(instance);
        const SearchData data(instance, Context(host));
        Incumbent incumbent(data, {{0, std::ranges::max(instance.metric.row(0))}});
        std::vector<Node> open{
            {.estimate = std::make_shared<const Estimate>(data, std::vector<Index>{0}, Duals{{0.0}},
                                                          WeightedBalls{incumbent.value(), {1}})}};
        while (!open.empty() && incumbent.cost() > 0) {
            const Node node = open.back();
            open.pop_back();
            const Listener listener = [&](double bound, const auto&... /*unused*/) {
                if (node.estimate && node.branches.empty()) {
                    root_bound = std::min(bound, incumbent.cost());
                }
            };
            const std::vector<Node> children =
                node.estimate ? solve_by_first_order(data, incumbent, node, listener)
                              : NodeSolver(data, incumbent, node, listener).run();
            first_order_splits += node.estimate && children.size() == 2 ? 1 : 0;
            open.insert(open.end(), children.begin(), children.end());
        }
        cost = incumbent.cost();
    }

    double cost = infinity;
    double root_bound = 0;
    int first_order_splits = 0;
};

TEST(Pricing, ARepairOfAnyPricesGivesABound) {
    int gains = 0;
    for (int trial = 0; trial < 200; ++trial) {
        Random random(trial);
        ClusteringInstance instance = random_options(
            random_metric(random.pick(all_metric_kinds), 2 + random.below(9), random), 4, random);
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        const double optimum = brute_force(Problem::msr, instance);
        if (!(optimum > 0 && optimum < infinity)) {
            continue;
        }
        const circa_context host = verifying_host(instance);
        const SearchData data(instance, Context(host));
        const std::vector<Index> points = MetricSource::first_points(instance.size());
        Duals duals{std::vector<double>(points.size())};
        std::ranges::generate(duals.witnesses,
                              [&] { return random.uniform(0, 3 * optimum / instance.size()); });
        const double plain = price(data, points, {}, duals, 2 * optimum).bound;
        const double repaired = price_and_repair(data, points, {}, duals, 2 * optimum, {}, 0).bound;
        ASSERT_LE(repaired, optimum);
        gains += repaired > plain ? 1 : 0;
    }
    EXPECT_GT(gains, 20);
}

TEST(Dives, TakeAtMostKBallsAndMostlyEndNearTheOptimum) {
    int near = 0;
    for (int trial = 0; trial < 6; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        ClusteringInstance instance{.metric = random_metric(MetricKind::plane, 70, random), .k = 6};
        instance.power = 2;
        const double optimum = run("msr/exact", {Problem::msr, instance}).objective;
        const circa_context host = verifying_host(instance);
        const SearchData data(instance, Context(host));
        const Balls one{{0, std::ranges::max(instance.metric.row(0))}};
        Dive dive(data, Estimate(data, {0}, Duals{{0.0}}, {one, {1}}), total_cost(instance, one),
                  random, [] { return false; });
        dive.solve(40);
        const Balls cover = dive.finish();
        EXPECT_LE(size_of(cover), instance.k);
        near += std::abs(total_cost(instance, cover) - optimum) < 0.3 * optimum ? 1 : 0;
    }
    EXPECT_GT(near, 3);
}

TEST(FirstOrderNodes, LoseNoOptimumOfBruteForce) {
    for (int trial = 0; trial < 200; ++trial) {
        Random random(trial);
        const MetricKind shape = std::array{MetricKind::plane, MetricKind::grid,
                                            MetricKind::asymmetric, MetricKind::rounded}[trial % 4];
        const ClusteringInstance instance =
            random_options(random_metric(shape, 2 + random.below(9), random), 4, random);
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        const double optimum = brute_force(Problem::msr, instance);
        const FirstOrderSearch search(instance);
        ASSERT_LE(search.root_bound, optimum);
        ASSERT_NEAR(search.cost, optimum, 1e-6 * optimum);
    }
}

TEST(FirstOrderNodes, BoundCloselyAndSplitOnFractionalPrograms) {
    int splits = 0;
    for (int trial = 0; trial < 6; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        ClusteringInstance instance{.metric = random_metric(MetricKind::plane, 70, random), .k = 6};
        instance.power = 2;
        const double optimum = run("msr/random-partition", {Problem::msr, instance}).objective;
        const FirstOrderSearch search(instance);
        EXPECT_LE(search.root_bound, optimum);
        EXPECT_GT(search.root_bound, 0.85 * optimum);
        EXPECT_NEAR(search.cost, optimum, 1e-6 * optimum);
        splits += search.first_order_splits;
    }
    EXPECT_GT(splits, 3);
}

}  // namespace
}  // namespace circa::test
