#include "support/instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

host::Verified verify_balls(const ClusteringInstance& instance, const Solution& solution) {
    return verified_by_problem({Problem::msr, instance}, solution);
}

TEST(Verify, RecomputesTheCostAndPutsTheLargestClusterFirst) {
    const ClusteringInstance instance{plane_metric({0, 0, 4, 0, 7, 4, 9, 9, 4, 1}), 2, 2, 10, 1};
    const host::Verified verified = verify_balls(instance, {{0, 3, 3, outlier, 3}, {0, -7, -7, 1}});
    EXPECT_EQ(verified.objective, 10 + 10 + 25);
    EXPECT_THAT(verified.assignment, ElementsAre(1, 0, 0, outlier, 0));
    EXPECT_EQ(verified.clusters[0].center, 1);
    EXPECT_EQ(verified.group_figure("radius")[0], 5);
}

TEST(Verify, TheRadiusRunsFromTheCentre) {
    const ClusteringInstance instance{host::matrix_metric({{0, 1, 9, 0}, 2})};
    EXPECT_EQ(verify_balls(instance, {{0, 0}, {0}}).objective, 1);
    EXPECT_EQ(verify_balls(instance, {{0, 0}, {1}}).objective, 9);
}

TEST(Verify, RejectsEveryKindOfInvalidSolution) {
    ClusteringInstance instance{unweighted_graph(4, {{0, 1}, {2, 3}}), 2};
    const auto reason = [&](const Solution& solution) {
        return thrown<host::InvalidSolution>([&] { verify_balls(instance, solution); });
    };
    EXPECT_THAT(reason({{0, 0, 1}, {0, 2}}), HasSubstr("assigns 3 points"));
    EXPECT_THAT(reason({{0, 0, 1, 4}, {0, 2}}), HasSubstr("out of range"));
    EXPECT_THAT(reason({{0, 0, 1, -2}, {0, 2}}), HasSubstr("out of range"));
    EXPECT_THAT(reason({{0, 0, 1, outlier}, {0, 2}}), HasSubstr("leaves out 1 point"));
    EXPECT_THAT(reason({{0, 0, 1, 2}, {0, 2, 3}}), HasSubstr("3 clusters"));
    EXPECT_THAT(reason({{0, 0, 1, 1}, {0, 1}}), HasSubstr("not one of its points"));
    EXPECT_THAT(reason({{0, 0, 1, 1}, {0}}), HasSubstr("not one of its points"));
    EXPECT_THAT(reason({{0, 0, 0, 1}, {0, 3}}), HasSubstr("cannot reach"));
    instance.k = 3;
    instance.no_singletons = true;
    EXPECT_THAT(reason({{0, 0, 1, 2}, {0, 2, 3}}), HasSubstr("single point"));
}

}  // namespace
}  // namespace circa::test
