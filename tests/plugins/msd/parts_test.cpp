#include "msd/exact/area_bound.hpp"
#include "msd/exact/clique_bound.hpp"
#include "msd/exact/cover_relaxation.hpp"
#include "msd/exact/partial_clustering.hpp"
#include "msd/exact/projections.hpp"
#include "msd/heuristics/peel.hpp"
#include "msd/heuristics/witness_partition.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using namespace circa::msd;

// Small instances are proved before exact turns to these bounds, so they are tested here.
TEST(MsdBounds, NeverExceedTheOptimumAndAreUsuallyClose) {
    int tried = 0;
    int close = 0;
    on_small_instances(
        Problem::msd, 400, 5, 0, [&](const ClusteringInstance& instance, double optimum) {
            if (optimum > 0 && optimum < infinity) {
                const SearchData data(instance, patient_host());
                const std::vector<Index> all = MetricSource::first_points(instance.size());
                EXPECT_LE(Projections(data, all).bound(), optimum);
                const double bound = clique_bound(data.instance, {data.instance.metric, all},
                                                  2 * optimum, patient_host())
                                         .bound;
                EXPECT_LE(bound, optimum);
                ++tried;
                close += bound > 0.95 * optimum ? 1 : 0;
            }
        });
    EXPECT_GT(close, tried / 2);  // The program has a real gap on the others.
}

TEST(MsdBounds, AreaNeverExceedsTheOptimum) {
    int positive = 0;
    for (int trial = 0; trial < 300; ++trial) {
        Random random(trial);
        std::vector<double> places(2 * std::size_t{1} * (2 + random.below(8)));
        std::ranges::generate(places,
                              [&] { return trial % 2 == 0 ? random.below(4) : random.uniform(); });
        const ClusteringInstance instance = random_options(plane_metric(places), 3, random);
        const double bound = area_bound(SearchData(instance, patient_host()));
        EXPECT_LE(bound, brute_force(Problem::msd, instance)) << describe(instance);
        positive += bound > instance.opening_cost ? 1 : 0;
    }
    EXPECT_GT(positive, 50);
}

TEST(MsdBounds, AreaIsNearlyExactOnFilledDiscs) {
    std::vector<double> places;
    for (const int shift : {0, 1000}) {
        for (int x = -50; x <= 50; ++x) {
            for (int y = -50; y <= 50; ++y) {
                if (x * x + y * y <= 50 * 50) {
                    places.insert(places.end(), {1.0 * x + shift, 1.0 * y});
                }
            }
        }
    }
    const double bound = area_bound(SearchData({plane_metric(places), 2, 2}, patient_host()));
    EXPECT_LE(bound, 2 * 100 * 100);
    EXPECT_GT(bound, 0.95 * 2 * 100 * 100);
}

TEST(MsdBounds, ProjectionIsExactOnALine) {
    const SearchData data({plane_metric({0, 0, 1, 0, 5, 0, 7, 0, 20, 0}), 3}, patient_host());
    EXPECT_NEAR(Projections(data, std::array{0}).bound(), 3, 1e-6);
}

/// Labels in order of first use, as the search gives them. Near points often share one.
std::vector<Index> random_labels(const ClusteringInstance& instance, Random& random) {
    std::vector<Index> labels;
    Index clusters = 0;
    for (Index point = 0; point < instance.size(); ++point) {
        const std::vector<double> row = instance.metric.row(point);
        if (std::ranges::count(labels, outlier) < instance.outliers && random.below(4) == 0) {
            labels.push_back(outlier);
        } else if (clusters == 0 || (clusters < instance.k && random.below(3) == 0)) {
            labels.push_back(clusters++);
        } else {
            const auto nearest = std::min_element(row.begin(), row.begin() + point) - row.begin();
            labels.push_back(std::max(0, labels[nearest]));
        }
    }
    return labels;
}

TEST(MsdBounds, ProjectionNeverCutsOffACompletion) {
    int tight = 0;
    for (int trial = 0; trial < 1500; ++trial) {
        Random random(trial);
        const Index size = 2 + random.below(9);
        std::vector<double> line(2 * static_cast<std::size_t>(size));
        for (std::size_t x = 0; x < line.size(); x += 2) {
            line[x] = random.below(30);
        }
        const Metric metric =
            trial % 2 == 0 ? plane_metric(line)
                           : random_metric(all_metric_kinds[trial / 2 % all_metric_kinds.size()],
                                           size, random);
        ClusteringInstance given = random_options(metric, 4, random);
        given.power = 1;
        const SearchData data(given, patient_host());
        const std::vector<Index> all = MetricSource::first_points(size);
        const std::vector<Index> labels = random_labels(data.instance, random);
        const double cost = total_cost(data.instance, engines::clusters_of(labels), patient_host());
        if (cost == infinity) {
            continue;
        }
        Witnesses witnesses(data.instance);
        witnesses.add(all, patient_host());
        const Projections projections(data, all);
        PartialClustering state(data.instance, witnesses, projections);
        state.catch_up();
        for (const Index point : all) {
            ASSERT_FALSE(state.projects_beyond(cost + 1e-9 * (cost + 1))) << "trial " << trial;
            tight += state.cost() < 0.99 * cost && state.projects_beyond(0.99 * cost) ? 1 : 0;
            state.push({point, labels[point]});
        }
    }
    EXPECT_GT(tight, 100);
}

TEST(MsdBounds, ExchangingRowsRaisesTheCoverBoundUpToTheOptimum) {
    Random random(1);
    const ClusteringInstance instance{random_metric(MetricKind::plane, 600, random), 3, 2};
    const host::Result proved = run("exact", {Problem::msd, instance});
    ASSERT_EQ(proved.status, Status::optimal);
    const SearchData data(instance, patient_host());
    CoverRelaxation relaxation(data);
    std::vector<double> bounds(2);
    for (double& bound : bounds) {
        relaxation.refine(2 * proved.objective, [&](double found) { bound = found; });
    }
    EXPECT_GT(bounds[1], bounds[0]);
    EXPECT_GT(bounds[1], 0.9 * proved.objective);
    EXPECT_LE(bounds[1], proved.objective);
}

TEST(Peel, ComesCloseToTheBestRemovalAndReportsItsCost) {
    int optimal = 0;
    for (int trial = 0; trial < 100; ++trial) {
        Random random(trial);
        const ClusteringInstance instance{.metric = random_metric(MetricKind::plane, 10, random),
                                          .k = 1,
                                          .outliers = 1 + random.below(4)};
        const std::vector<Index> together(10, 0);
        const Found found =
            peeled({instance, patient_host()},
                   {together, total_cost(instance, engines::clusters_of(together), patient_host())},
                   [](const Found&) {});
        EXPECT_DOUBLE_EQ(
            found.cost,
            verified_by_problem({Problem::msd, instance}, {found.assignment}).objective);
        optimal += found.cost <= brute_force(Problem::msd, instance) * (1 + 1e-5) ? 1 : 0;
    }
    EXPECT_GT(optimal, 90);
}

TEST(WitnessPartition, EveryMoveReportsTheCostOfARecount) {
    for (int trial = 0; trial < 40; ++trial) {
        Random random(trial);
        const MetricKind shape = std::array{MetricKind::plane, MetricKind::grid,
                                            MetricKind::non_metric, MetricKind::rounded}[trial % 4];
        const ClusteringInstance instance =
            random_options(random_metric(shape, 40, random), 8, random);
        Witnesses witnesses(instance);
        witnesses.add(MetricSource::first_points(40), patient_host());
        WitnessPartition partition(instance, witnesses, {});
        for (int move = 0; move < 100; ++move) {
            partition.ruin_and_rebuild(random);
            if (partition.cost() < infinity) {
                ASSERT_NEAR(
                    partition.cost(),
                    verified_by_problem({Problem::msd, instance},
                                        {{partition.labels().begin(), partition.labels().end()}})
                        .objective,
                    1e-9 * partition.cost());
            }
        }
    }
}

}  // namespace
}  // namespace circa::test
