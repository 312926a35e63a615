#include "msr/exact/line_bound.hpp"
#include "msr/exact/pricing.hpp"
#include "msr/exact/radius_scan.hpp"
#include "msr/heuristics/moves.hpp"
#include "msr/partition.hpp"
#include "msr/uncovered.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using namespace circa::msr;

double cost_of_partition(const ClusteringInstance& instance, const Balls& balls) {
    const Solution solution =
        partition(engines::PointTree(instance.metric), instance.metric, balls);
    return verified_by_problem({Problem::msr, instance}, solution).objective;
}

TEST(Partition, CostsNoMoreThanItsCover) {
    // The nearest centre would take the point 8 from the ball around 4, and cost 5.
    EXPECT_EQ(cost_of_partition({plane_metric({0, 0, 4, 0, 8, 0, 9, 0}), 2}, {{1, 4}, {3, 0}}), 4);
    // The first covering ball would take the other hub from its leaves, and cost 3.
    EXPECT_EQ(cost_of_partition({unweighted_graph(6, {{0, 1}, {0, 2}, {0, 3}, {1, 4}, {1, 5}}), 2},
                                {{0, 1}, {1, 1}}),
              2);
}

/// The least of cost less multipliers, over every centre and every radius that can matter.
double least_value(const SearchData& data, const std::vector<Branch>& branches, const Duals& duals,
                   double best_cost) {
    double least = 0;
    for (Index center = 0; center < data.instance.size(); ++center) {
        const std::vector<double> row = data.instance.metric.row(center);
        std::vector<double> radii = row;
        std::ranges::transform(branches, std::back_inserter(radii), &Branch::least_radius);
        for (const double radius : radii) {
            double value =
                data.instance.cost(radius) <= best_cost ? data.instance.cost(radius) : infinity;
            for (std::size_t point = 0; point < row.size(); ++point) {
                value -= row[point] <= radius ? duals.witnesses[point] : 0;
            }
            for (std::size_t i = 0; i < branches.size(); ++i) {
                value -=
                    branches[i].counts(data.tree.position(center), radius) ? duals.branches[i] : 0;
            }
            least = std::min(least, value);
        }
    }
    return least;
}

TEST(Pricing, TheBoundIsValidAndNearlyThatOfAFullScan) {
    constexpr Index size = 200;
    for (int trial = 0; trial < 20; ++trial) {
        Random random(trial);
        const MetricKind shape =
            std::array{MetricKind::plane, MetricKind::grid, MetricKind::rounded, MetricKind::line,
                       MetricKind::asymmetric}[trial % 5];
        const SearchData data(
            {.metric = random_metric(shape, size, random), .k = 1, .power = 1.0 + trial % 2},
            patient_host());
        Duals duals;
        double demanded = 0;
        for (Index point = 0; point < size; ++point) {
            demanded +=
                duals.witnesses.emplace_back(random.chance(0.3) ? random.uniform(0, 0.5) : 0);
        }
        std::vector<Branch> branches;
        for (const bool at_least : {true, false, true, false}) {
            const Index begin = random.below(size);
            branches.push_back({begin, begin + 1 + random.below(size - begin),
                                1.0 * random.below(6), at_least, 1});
            demanded += duals.branches.emplace_back(random.uniform(0, 9) * (at_least ? 1 : -1));
        }
        const double least = least_value(data, branches, duals, 100);
        const Prices prices = price(data, MetricSource::first_points(size), branches, duals, 100);
        EXPECT_LE(prices.bound, std::max(0.0, demanded + least)) << trial;
        EXPECT_GE(prices.bound, demanded + 1.25 * least - 1e-6) << trial;
    }
}

TEST(RadiusScan, FindsTheBestOfManyRadii) {
    for (int trial = 0; trial < 200; ++trial) {
        Random random(trial);
        const ClusteringInstance instance{.metric = plane_metric({0, 0}), .power = 1.0 + trial % 2};
        constexpr std::size_t gains = 300;
        std::vector<double> distances;
        std::vector<double> prizes;
        for (std::size_t i = 0; i < gains + 5; ++i) {
            distances.push_back(trial % 3 == 0 ? random.below(50) / 40.0 : random.uniform(0, 1.2));
            prizes.push_back(random.uniform(0, 0.01) * (i < gains ? 1 : -3));
        }
        const auto value_at = [&](double radius) {
            double value = instance.cost(radius);
            for (std::size_t i = 0; i < prizes.size(); ++i) {
                value -= distances[i] <= radius ? prizes[i] : 0;
            }
            return radius <= 1 ? value : infinity;
        };
        const double least = value_at(std::ranges::min(distances, {}, value_at));
        EXPECT_NEAR(RadiusScan(instance, 1).best({}, distances, prizes, gains, 1).value,
                    std::min(least, value_at(0)), 1e-12)
            << trial;
    }
}

TEST(LineBound, NeverExceedsTheOptimumAndIsOftenClose) {
    int close = 0;
    on_small_instances(
        Problem::msr, 600, 6, 0,
        [&](const ClusteringInstance& instance, double optimum) {
            const double bound = line_bound(SearchData(instance, patient_host()));
            EXPECT_LE(bound, optimum * (1 + 1e-12));
            close += optimum > 0 && bound > 0.7 * optimum ? 1 : 0;
        },
        [](ClusteringInstance& instance) { instance.power = 1; });
    EXPECT_GT(close, 30);
}

TEST(Uncovered, FindsAPointExactlyWhenThereIsOne) {
    for (int trial = 0; trial < 100; ++trial) {
        Random random(trial);
        const SearchData data(
            {random_metric(all_metric_kinds[trial % all_metric_kinds.size()], 100, random)},
            patient_host());
        WeightedBalls cover;
        std::vector<double> weight(100);
        for (int ball = 0; ball < 6; ++ball) {
            const Index center = random.below(100);
            const std::vector<double> row = data.instance.metric.row(center);
            cover.balls.push_back({center, std::min(1e9, random.pick(row))});
            cover.weights.push_back(0.5);
            for (Index point = 0; point < 100; ++point) {
                weight[point] += row[point] <= cover.balls.back().radius ? 0.5 : 0;
            }
        }
        std::unordered_set<Index> known;
        for (std::vector<Index> found;
             !(found = find_uncovered(data, cover, 1, known, 10)).empty();) {
            known.insert(found.begin(), found.end());
        }
        for (Index point = 0; point < 100; ++point) {
            ASSERT_EQ(known.contains(point), weight[point] < 1) << trial;
        }
    }
}

TEST(WitnessCover, EveryRepairReportsTheCostOfARecount) {
    for (int trial = 0; trial < 40; ++trial) {
        Random random(trial);
        const MetricKind shape = std::array{MetricKind::plane, MetricKind::grid,
                                            MetricKind::asymmetric, MetricKind::rounded}[trial % 4];
        const SearchData data(random_options(random_metric(shape, 40, random), 8, random),
                              patient_host());
        WitnessCover cover(data.instance,
                           Targets(data.instance.metric, MetricSource::first_points(40)),
                           {{0, 1e9}});
        cover.repair(random);
        cover.commit();
        for (int move = 0; move < 100; ++move) {
            Moves(cover, data, random).disturb();
            const double cost = cover.repair(random);
            if (cost < infinity && random.chance(0.7)) {
                cover.commit();
                ASSERT_NEAR(total_cost(data.instance, cover.all_balls()), cost, 1e-5 * cost);
                ASSERT_LE(cost_of_partition(data.instance, cover.all_balls()), cost * (1 + 1e-5));
            } else {
                cover.undo();
            }
            ASSERT_TRUE(cover.is_consistent());
        }
    }
}

}  // namespace
}  // namespace circa::test
