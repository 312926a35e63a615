#include "clustering/farthest_first.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

TEST(FarthestFirst, FindsSeparatedGroupsInManyDimensionsAndDoesNotSplitThem) {
    constexpr Index groups = 7;
    constexpr Index dimension = 40;
    Random random(1);
    const host::PointSet middles = random_points(groups, dimension, 20, false, random);
    host::PointSet points = random_points(30 * groups, dimension, 1, false, random);
    for (std::size_t i = 0; i < points.values.size(); ++i) {
        points.values[i] += middles.values[i % middles.values.size()];
    }
    const Metric metric = host::coordinate_metric(points, host::Formula::euclidean);
    const engines::Traversal found = engines::farthest_first({metric, 20, 2}, patient_host());
    EXPECT_EQ(found.finest.centers.size(), 20);
    ASSERT_EQ(found.cheapest.centers.size(), groups);
    for (Index point = 0; point < metric.size(); ++point) {
        EXPECT_EQ(found.cheapest.centers[found.cheapest.assignment[point]] % groups,
                  point % groups);
    }
}

TEST(FarthestFirst, EndsWhenEveryPlaceHasACentre) {
    const Metric metric = plane_metric({0, 0, 5, 0, 0, 0, 5, 0});
    const engines::Traversal found = engines::farthest_first({metric, 4}, patient_host());
    EXPECT_THAT(found.finest.assignment, testing::ElementsAre(0, 1, 0, 1));
}

}  // namespace
}  // namespace circa::test
