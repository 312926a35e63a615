/// Centres at given sites, and centres anywhere.
#include "check/samples.hpp"
#include "io/text/json.hpp"
#include "support/instances.hpp"
#include "support/program.hpp"
#include "support/solving.hpp"

#include <circa/enclosing_ball.hpp>
#include <circa/metric_source.hpp>

namespace circa::test {
namespace {

std::string grid_points(Index count, Index side, Random& random) {
    std::string text = "x,y\n";
    for (Index value = 0; value < 2 * count; ++value) {
        text += std::to_string(random.below(side)) + (value % 2 == 0 ? "," : "\n");
    }
    return text;
}

Texts random_cost_options(Random& random) {
    return {{"k", std::to_string(1 + random.below(4))},
            {"power", random.pick(std::array{"1", "2", "0.5", "3"})},
            {"opening-cost", random.pick(std::array{"0", "0", "3"})},
            {"outliers", random.pick(std::array{"0", "0", "2"})}};
}

/// Every radius, or none, at each site from `site` on.
double least_over_radii(const ClusteringInstance& instance, Index site, Index balls,
                        const std::vector<bool>& covered) {
    if (site == instance.site_count()) {
        return std::ranges::count(covered, false) <= instance.outliers ? 0 : infinity;
    }
    double least = least_over_radii(instance, site + 1, balls, covered);
    const std::vector<double> all = instance.sites.row(site);
    const std::span<const double> row = std::span(all).last(instance.size());
    for (const double radius : row.first(balls > 0 ? row.size() : 0)) {
        std::vector<bool> more = covered;
        for (std::size_t point = 0; point < row.size(); ++point) {
            more[point] = more[point] || row[point] <= radius;
        }
        least = std::min(
            least, instance.cost(radius) + least_over_radii(instance, site + 1, balls - 1, more));
    }
    return least;
}

TEST(SitesAsCenters, EqualBruteForce) {
    for (int seed = 0; seed < 400; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Index side = seed % 3 == 0 ? 3 : 50;
        const host::Input input =
            input_of("msr",
                     {{"data", grid_points(1 + random.below(10), side, random)},
                      {"facilities", grid_points(1 + random.below(5), side, random)}},
                     random_cost_options(random));
        const ClusteringInstance& instance = input.instance;
        expect_proved(
            run("exact", input.instance),
            least_over_radii(instance, 0, instance.k, std::vector<bool>(instance.size())));
    }
}

TEST(SitesAsCenters, ThePointsAsSitesGiveTheUsualOptimum) {
    for (int seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const std::string points = grid_points(30, 100, random);
        const Texts options = random_cost_options(random);
        expect_proved(
            run("exact",
                input_of("msr", {{"data", points}, {"facilities", points}}, options).instance),
            run("exact", input_of("msr", {{"data", points}}, options).instance).objective);
    }
}

TEST(EnclosingBall, HoldsEveryPointAndMeetsItsBound) {
    for (int seed = 0; seed < 300; ++seed) {
        Random random(seed);
        const host::PointSet points = random_points(1 + random.below(40), 1 + seed % 6,
                                                    seed % 2 == 0 ? 3 : 1000, true, random);
        const EnclosingBall ball =
            enclosing_ball(points.view(), MetricSource::first_points(points.size()));
        for (Index point = 0; point < points.size(); ++point) {
            EXPECT_LE(std::sqrt(squared_distance(ball.center, points.view()[point])), ball.radius);
        }
        EXPECT_NEAR(ball.least_radius, ball.radius, 1e-6 * ball.radius) << seed;
    }
    const host::PointSet triangle{{0, 0, 6, 0, 3, 9, 3, 1}, 2};
    EXPECT_NEAR(enclosing_ball(triangle.view(), std::array{0, 1, 2, 3}).radius, 5, 1e-8);
}

TEST(FreeCenters, MatchBruteForceWithATrueBound) {
    for (int seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        Texts options = random_cost_options(random);
        options["free-centers"] = "";
        const host::Input input = input_of(
            "msr", {{"data", grid_points(1 + random.below(7), seed % 3 == 0 ? 3 : 50, random)}},
            options);
        const double optimum = host::least_cost_of_all(input);
        const host::Result result = run("exact", input.instance);
        expect_truthful(result, optimum);
        EXPECT_NEAR(result.objective, optimum, 1e-6 * optimum);
        EXPECT_GE(result.lower_bound,
                  std::pow(0.86, input.instance.clustering().power) * optimum);  // Jung's theorem.
    }
}

using CenterForms = ProgramTest;

TEST_F(CenterForms, AreWrittenVerifiedAndPricedAgain) {
    write("p.csv", "id,x,y\na,0,0\nb,6,0\nc,50,0\n");
    write("s.csv", "id,x,y\nFar,99,99\nMast,3,4\nHill,50,1\n");
    for (
        const auto& [words, cluster] : std::vector<std::pair<std::string, std::string>>{
            {"--facilities s.csv", R"({"size":2,"center":1,"center_id":"Mast","radius":5.0})"},
            {"--free-centers",
             R"({"size":2,"center":null,"center_id":null,"coordinates":[3.0,0.0],"radius":3.0})"}}) {
        const std::string problem = " msr p.csv -k 2 " + words;
        EXPECT_EQ(
            shell("circa solve" + problem + " -o r.json -o r.csv -o r.html -o r.geojson").status,
            0);
        const host::Json result = host::Json::parse(read("r.json"));
        EXPECT_EQ(result["clusters"][0].dump(), cluster);
        EXPECT_THAT(read("r.geojson"), testing::HasSubstr("\"kind\":\"center\""));
        EXPECT_EQ(shell("circa verify r.json" + problem).status, 0);
        EXPECT_EQ(
            host::Json::parse(shell("circa evaluate r.csv --json" + problem).out)["objective"],
            result["objective"]);
        expect_refusal("circa solve" + problem + " --solver greedy",
                       "msr/greedy does not honour " + words.substr(0, 12));
    }
    expect_refusal("circa solve msr p.csv -k 2 --free-centers --metric manhattan", "euclidean");
    expect_refusal("circa solve msr p.csv -k 2 --free-centers --facilities s.csv",
                   "exclude each other");
}

}  // namespace
}  // namespace circa::test
