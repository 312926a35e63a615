#include "msd/clique_bound.hpp"
#include "msd/exact/projection_bound.hpp"
#include "msd/local_search/witness_partition.hpp"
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
                const Landscape landscape(instance, patient_host());
                const std::vector<Index> all = MetricSource::first_points(instance.size());
                EXPECT_LE(projection_bound(landscape, all), optimum);
                const double bound =
                    clique_bound(landscape.instance, {landscape.instance.metric, all}, 2 * optimum,
                                 patient_host())
                        .bound;
                EXPECT_LE(bound, optimum);
                ++tried;
                close += bound > 0.95 * optimum ? 1 : 0;
            }
        });
    EXPECT_GT(close, tried / 2);  // The program has a real gap on the others.
}

TEST(MsdBounds, ProjectionIsExactOnALine) {
    const Landscape landscape({plane_metric({0, 0, 1, 0, 5, 0, 7, 0, 20, 0}), 3}, patient_host());
    EXPECT_NEAR(projection_bound(landscape, std::array{0}), 3, 1e-6);
}

TEST(WitnessPartition, EveryMoveReportsTheCostOfARecount) {
    for (int trial = 0; trial < 40; ++trial) {
        Random random(trial);
        const Shape shape =
            std::array{Shape::plane, Shape::grid, Shape::non_metric, Shape::rounded}[trial % 4];
        const ClusteringInstance instance =
            random_options(random_metric(shape, 40, random), 8, random);
        Witnesses witnesses(instance);
        witnesses.add(MetricSource::first_points(40));
        WitnessPartition partition(instance, witnesses, {});
        for (int move = 0; move < 100; ++move) {
            partition.ruin_and_rebuild(random);
            if (partition.cost() < infinity) {
                ASSERT_NEAR(
                    partition.cost(),
                    host::verify({Problem::msd, instance}, partition.labels(), {}).objective,
                    1e-9 * partition.cost());
            }
        }
    }
}

}  // namespace
}  // namespace circa::test
