#include "geometry/point_tree.hpp"
#include "clustering/clusters.hpp"
#include "search/cost_grid.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using engines::PointTree;

void expect_sound(const PointTree& tree, const PointTree::Cell& cell, const Metric& metric,
                  Index outside) {
    for (const Index member : tree.points(cell)) {
        if (tree.has_bounds()) {
            EXPECT_LE(cell.nearest(metric(outside, cell.pivot)), metric(outside, member));
            EXPECT_GE(cell.farthest(metric(outside, cell.pivot)), metric(outside, member));
        }
    }
    EXPECT_THAT(tree.points(cell), testing::Contains(cell.pivot));
    if (!cell.is_leaf()) {
        EXPECT_EQ(cell.left->size() + cell.right->size(), cell.size());
        expect_sound(tree, *cell.left, metric, outside);
        expect_sound(tree, *cell.right, metric, outside);
    }
}

TEST(PointTree, CellsBoundTheirMembersAndPartsHoldEveryPointOnce) {
    Random random(1);
    for (const MetricKind shape : all_metric_kinds) {
        const Metric metric = random_metric(shape, 200, random);
        const PointTree tree(metric);
        expect_sound(tree, tree.root(), metric, random.below(200));
        std::vector<Index> seen;
        for (const auto* part : tree.parts(13)) {
            std::ranges::copy(tree.points(*part), std::back_inserter(seen));
        }
        std::ranges::sort(seen);
        EXPECT_EQ(seen, MetricSource::first_points(200));
    }
}

TEST(PointTree, StaysShallowOnRepeatedAndSkewedPoints) {
    host::PointSet points{std::vector<double>(5000), 1};
    for (int power = 0; power < 300; ++power) {
        points.values.push_back(std::ldexp(1, power));
    }
    const PointTree tree(host::coordinate_metric(points, host::Formula::euclidean));
    const std::function<int(const PointTree::Cell&)> depth = [&](const PointTree::Cell& cell) {
        return cell.is_leaf() ? 0 : 1 + std::max(depth(*cell.left), depth(*cell.right));
    };
    EXPECT_LT(depth(tree.root()), 100);
}

TEST(NearbyGroups, EveryItemIsInOneGroup) {
    Random random(2);
    const Metric metric = random_metric(MetricKind::grid, 95, random);
    std::vector<Index> seen;
    for (const auto& group :
         engines::nearby_groups(metric, PointTree(metric), MetricSource::first_points(95), 10,
                                random, patient_host())) {
        EXPECT_LE(group.size(), 10);
        seen.insert(seen.end(), group.begin(), group.end());
    }
    std::ranges::sort(seen);
    EXPECT_EQ(seen, MetricSource::first_points(95));
}

TEST(CostGrid, RoundsUpOnlyWhatIsClearlyAboveAWholeNumber) {
    const engines::CostGrid grid(true);
    EXPECT_EQ(grid.round_up(6.01), 7);
    EXPECT_LT(grid.round_up(6 + 1e-12), 6.1);
    EXPECT_EQ(grid.round_up(grid.cutoff(7)), 7);
    EXPECT_EQ(engines::CostGrid(false).round_up(6.01), 6.01);
}

}  // namespace
}  // namespace circa::test
